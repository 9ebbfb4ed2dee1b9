package dev.cordwood.server;

import dev.cordwood.server.access.AccessGate;
import dev.cordwood.server.admin.InfoRoutes;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.http.HttpServer;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.pages.PageRoutes;
import dev.cordwood.server.rules.RuleSetup;
import dev.cordwood.server.rules.Ruler;
import dev.cordwood.server.runtime.NativeZstd;
import dev.cordwood.server.runtime.Preloader;
import dev.cordwood.server.select.Selection;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageOptions;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;

/** A running Cordwood: the one place where the features are wired together. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = System.getLogger(Server.class.getName());

  private final Wiring wiring;
  private final HttpServer http;
  private final Role role;

  private Server(ServerFlags flags, List<FlagParser.Setting> settings) throws IOException {
    flags.kafka.check(flags.gateway.isGateway());
    StorageOptions options = flags.storage.options(flags.memory.bytes());
    RuleSetup rules = flags.rules.setUp();
    wiring = new Wiring(flags, settings);
    // The port comes first, so that a server that cannot have it leaves the folder alone.
    http =
        new HttpServer(
            flags.http, wiring.tenants.counting(new AccessGate(flags.access)), wiring.meters);
    try {
      NativeZstd.load();
      InfoRoutes.addTo(wiring.routes, settings);
      PageRoutes.addTo(wiring.routes);
      role = flags.gateway.isGateway() ? new GatewayRole(wiring) : new StorageRole(wiring, options);
      if (rules != null) {
        wiring
            .own(new Ruler(rules, flags.storage.path(), wiring.selection(), wiring.meters))
            .addTo(wiring.routes);
      } else {
        Ruler.addEmptyTo(wiring.routes);
      }
      http.serve(wiring.routes);
    } catch (IOException | RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /**
   * Returns once the server answers requests.
   *
   * @throws StartException if the flags are wrong
   */
  public static Server start(List<String> arguments) throws IOException {
    Preloader preloader = Preloader.start();
    ServerFlags flags = new ServerFlags();
    FlagParser parser = new FlagParser(flags);
    parser.parse(arguments);
    flags.log.apply();
    parser.warnings().forEach(warning -> LOG.log(Level.WARNING, warning));
    preloader.await();
    return new Server(flags, parser.settings());
  }

  public int port() {
    return http.port();
  }

  /** Logs that the server is ready. */
  public void announce() {
    LOG.log(Level.INFO, "Cordwood " + Version.number() + " " + role.describe());

    http.announce();
  }

  Storage storage() {
    return ((StorageRole) role).storage;
  }

  Selection selection() {
    return wiring.selection();
  }

  MeterRegistry meters() {
    return wiring.meters;
  }

  Routes routes() {
    return wiring.routes;
  }

  @Override
  public void close() {
    var _ = stop();
  }

  /**
   * Lets running requests end, then closes the features and, last of all, storage. Returns whether
   * all went well.
   */
  boolean stop() {
    http.close();
    return wiring.close();
  }
}
