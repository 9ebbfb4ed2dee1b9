package dev.cordwood.server.http;

import dev.cordwood.server.cli.StartException;
import io.helidon.config.Config;
import io.helidon.webserver.WebServer;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;

/** The listening sockets. Requests wait until {@link #serve} gives them routes. */
public final class HttpServer implements AutoCloseable {
  private static final Logger LOG = System.getLogger(HttpServer.class.getName());

  private final HttpFlags flags;
  private final RunningRequests running = new RunningRequests();
  private final Dispatcher dispatcher;
  private final List<WebServer> servers = new ArrayList<>();
  private final List<String> urls = new ArrayList<>();
  private volatile boolean stopping;

  /**
   * Takes the ports.
   *
   * @throws StartException if one cannot be had
   */
  public HttpServer(HttpFlags flags, Gate gate, MeterRegistry registry) {
    this.flags = flags;
    RequestMeters meters = new RequestMeters(registry);
    dispatcher = new Dispatcher(flags, gate, running, meters);
    if (flags.addresses.isEmpty()) {
      throw new StartException("-httpListenAddr needs an address");
    }
    try {
      for (Listener listener : flags.listeners()) {
        servers.add(listener.start(dispatcher, meters, flags.idleTimeout));
        urls.add(listener.url(servers.getLast().port()) + flags.prefix());
      }
    } catch (RuntimeException e) {
      servers.forEach(WebServer::stop);
      throw e;
    }
  }

  /** Adds {@code /health} and its like to the routes and starts to answer. */
  public void serve(Routes routes) {
    routes.add(Access.OPEN, Routes.ANY_METHOD, health("OK"), "/health", "/-/healthy", "/-/ready");
    routes.add(Access.OPEN, Routes.ANY_METHOD, health("ready\n"), "/ready");
    dispatcher.serve(routes);
  }

  /** Logs where the server can be reached. */
  public void announce() {
    String hint =
        flags.hasDefaultAddress()
            ? " for this machine only; -httpListenAddr=:9428 opens it to the network"
            : "";
    urls.forEach(url -> LOG.log(Level.INFO, "listening on " + url + hint));
  }

  /** The port of the first address. */
  public int port() {
    return servers.getFirst().port();
  }

  /** Lets running requests end, then closes every socket. */
  @Override
  public void close() {
    stopping = true;
    try {
      if (!dispatcher.giveUp()) {
        Thread.sleep(flags.shutdownDelay);
      }
      running.drain(flags.shutdownPatience);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } finally {
      servers.forEach(WebServer::stop);
    }
  }

  private Handler health(String reply) {
    return exchange -> {
      if (stopping) {
        throw RunningRequests.stoppingError();
      }
      exchange.reply(Exchange.TEXT, reply);
    };
  }

  /** Initialises Helidon's classes, which takes a while and needs no flags. */
  public static void preload() {
    var _ =
        WebServer.builder()
            .config(Config.empty())
            .protocolsDiscoverServices(false)
            .featuresDiscoverServices(false)
            .buildPrototype();
  }
}
