package dev.cordwood.server.select.warmup;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.request.Searches;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageStats;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Java runs a query several times slower until it has compiled its code. So after a start, and only
 * while no user's query runs, this takes a sample of the stored rows on a tour of the language. It
 * keeps nothing of the answers.
 */
public final class WarmUp implements AutoCloseable {
  private static final Logger LOG = System.getLogger(WarmUp.class.getName());

  /** With fewer rows than this, even cold code answers in a moment. */
  private static final long FEWEST_ROWS = 1_000_000;

  private static final int ROUNDS = 16;
  private static final Duration LONGEST = Duration.ofSeconds(30);

  private static final Duration PAUSE = Duration.ofMillis(200);

  private final Storage storage;
  private final QueryEngine engine;
  private final QueryRoutes routes;
  private final BooleanSupplier busy;
  private final Thread thread = Thread.ofVirtual().name("warm-up").unstarted(this::runAndLog);

  /** Adds the routes that answer queries. */
  @FunctionalInterface
  public interface QueryRoutes {
    void addTo(Routes routes, Searches searches, Supplier<Snapshot> snapshots);
  }

  /** It stands back while {@code busy} is true. */
  public WarmUp(Storage storage, QueryEngine engine, QueryRoutes routes, BooleanSupplier busy) {
    this.routes = routes;
    this.storage = storage;
    this.engine = engine;
    this.busy = busy;
  }

  public void start() {
    if (storage.stats().days().stream().mapToLong(StorageStats.Day::rows).sum() >= FEWEST_ROWS) {
      thread.start();
    }
  }

  private void runAndLog() {
    try {
      // The start itself comes first.
      Thread.sleep(PAUSE);
      LOG.log(Level.INFO, "warmed up with " + run(ROUNDS) + " queries");
    } catch (InterruptedException _) {
      // The server is stopping.
    } catch (IOException | RuntimeException e) {
      if (!Thread.currentThread().isInterrupted()) {
        LOG.log(Level.INFO, "stopped warming up: " + e.getMessage());
      }
    }
  }

  /** Returns how many queries gave an answer. */
  int run(int rounds) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + LONGEST.toNanos();
    StorageStats.Day day =
        Collections.max(storage.stats().days(), Comparator.comparingLong(StorageStats.Day::rows));
    TimeRange times = PartInfo.timesOf((int) day.date().toEpochDay());
    Tenant tenant;
    Exercises exercises;
    try (Sample sample = new Sample(storage.snapshot())) {
      tenant = sample.largestTenant(times);
      exercises = new Exercises(sample.blocks(tenant, times, StreamSelector.ALL));
    }
    int answered = 0;
    try (PracticeServer server =
        new PracticeServer(engine, () -> new Sample(storage.snapshot()), routes)) {
      for (int round = 0; round < rounds; round++) {
        for (String exercise : exercises.nextRound()) {
          do {
            Thread.sleep(busy.getAsBoolean() ? PAUSE : Duration.ZERO);
            if (System.nanoTime() - deadline > 0) {
              return answered;
            }
          } while (busy.getAsBoolean());
          answered += server.ask(exercise, tenant, times) ? 1 : 0;
        }
      }
    }
    return answered;
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
