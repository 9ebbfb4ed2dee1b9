package dev.cordwood.server.rules;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.rules.api.RuleRoutes;
import dev.cordwood.server.rules.eval.RuleSet;
import dev.cordwood.server.rules.eval.Surroundings;
import dev.cordwood.server.rules.send.Deliveries;
import dev.cordwood.server.rules.send.Notifier;
import dev.cordwood.server.rules.send.Recorder;
import dev.cordwood.server.rules.send.RemoteWriter;
import dev.cordwood.server.rules.send.Target;
import dev.cordwood.server.rules.state.SampleQueue;
import dev.cordwood.server.rules.state.StateFolder;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.storage.fs.LocalDisk;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;

/** Runs a server's rules, and sends on what they find. */
public final class Ruler implements AutoCloseable {
  private static final Duration SCHEDULE_PAUSE = Duration.ofMillis(100);
  private static final Duration SEND_PAUSE = Duration.ofMillis(500);

  private final LongSupplier clock = Parameters::currentTime;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final RuleSet rules;
  private final Reloader reloader;

  public Ruler(RuleSetup setup, Path dataFolder, Selection selection, MeterRegistry meters)
      throws IOException {
    RuleFlags flags = setup.flags;
    try {
      StateFolder folder =
          own(
              new StateFolder(
                  new LocalDisk(),
                  Objects.requireNonNullElse(flags.dataPath, dataFolder.resolve("rule-state"))));
      Recorder recorder = startRemoteWrite(setup, folder, meters);
      ExecutorService rounds = own(Executors.newVirtualThreadPerTaskExecutor());
      rules =
          own(
              new RuleSet(
                  new Surroundings(
                      selection,
                      folder,
                      recorder,
                      clock,
                      meters,
                      setup.external,
                      flags.maxCatchUp,
                      flags.concurrency),
                  setup.files.rules()));
      reloader = new Reloader(setup, rules, meters);
      own(reloader::stop);
      Deliveries deliveries = new Deliveries();
      for (Target target : setup.notifiers) {
        Notifier notifier =
            new Notifier(
                own(target), deliveries, flags.resendDelay, setup.external.url(), clock, meters);
        own(
            new Ticker(
                "sending alerts",
                SEND_PAUSE,
                () -> notifier.update(deliveries.follow(rules::notices))));
      }
      own(new Ticker("scheduling rules", SCHEDULE_PAUSE, () -> rules.tick(rounds)));
      own(Hangups.handle(() -> reloader.reload(true)));
      if (flags.checkInterval.isPositive()) {
        own(new Ticker("reading rule files", flags.checkInterval, () -> reloader.reload(false)));
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  public void addTo(Routes routes) {
    new RuleRoutes(rules::statuses, clock).addTo(routes);
    routes.add(Access.ADMIN, Routes.GET_OR_POST, reloader::answer, "/-/reload");
  }

  /** For a server without rules, which Grafana and the web UI ask all the same. */
  public static void addEmptyTo(Routes routes) {
    new RuleRoutes(List::of, Parameters::currentTime).addTo(routes);
  }

  @Override
  public void close() {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        System.getLogger(Ruler.class.getName())
            .log(Level.ERROR, "cannot stop the rules cleanly", e);
      }
    }
  }

  private Recorder startRemoteWrite(RuleSetup setup, StateFolder folder, MeterRegistry meters)
      throws IOException {
    if (setup.remoteWrite == null) {
      return Recorder.NOWHERE;
    }
    SampleQueue queue = own(folder.openQueue(setup.flags.remoteWrite.maxQueueSize()));
    RemoteWriter writer = new RemoteWriter(own(setup.remoteWrite), queue, clock, meters);
    own(new Ticker("remote write", SEND_PAUSE, writer::drain));
    return writer;
  }

  private <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }
}
