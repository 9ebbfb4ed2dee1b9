package dev.cordwood.server.select.warmup;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.server.select.rows.JsonLines;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageStats;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Queue;
import java.util.function.BooleanSupplier;

/**
 * Java runs a query several times slower until it has compiled its code. So after a start, and only
 * while no user's query runs, this asks a sample of the stored rows the common kinds of question.
 * It keeps nothing of the answers.
 */
public final class WarmUp implements AutoCloseable {
  private static final Logger LOG = System.getLogger(WarmUp.class.getName());

  /** With fewer rows than this, even cold code answers in a moment. */
  private static final long FEWEST_ROWS = 1_000_000;

  private static final int ROUNDS = 24;
  private static final Duration LONGEST = Duration.ofSeconds(30);
  private static final Duration LONGEST_QUERY = Duration.ofSeconds(2);
  private static final Duration PAUSE = Duration.ofMillis(200);

  private final Storage storage;
  private final QueryEngine engine;
  private final BooleanSupplier busy;
  private final Thread thread = Thread.ofVirtual().name("warm-up").unstarted(this::runAndLog);

  /** It stands back while {@code busy} is true. */
  public WarmUp(Storage storage, QueryEngine engine, BooleanSupplier busy) {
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
      LOG.log(Level.INFO, "stopped warming up: " + e.getMessage());
    }
  }

  /** Returns how many queries gave an answer. */
  int run(int rounds) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + LONGEST.toNanos();
    StorageStats.Day day =
        Collections.max(storage.stats().days(), Comparator.comparingLong(StorageStats.Day::rows));
    TimeRange times = PartInfo.timesOf((int) day.date().toEpochDay());
    Queue<String> queries = queries(rounds, times);
    int answered = 0;
    while (!queries.isEmpty() && System.nanoTime() - deadline < 0) {
      if (busy.getAsBoolean()) {
        Thread.sleep(PAUSE);
        continue;
      }
      // A snapshot keeps merged and deleted rows on disk, so none is held during a pause.
      try (Sample sample = Sample.of(storage.snapshot(), times)) {
        do {
          answered += ask(queries.remove(), sample, times) ? 1 : 0;
          if (Thread.interrupted()) {
            throw new InterruptedException();
          }
        } while (!queries.isEmpty() && System.nanoTime() - deadline < 0 && !busy.getAsBoolean());
      }
    }
    return answered;
  }

  private Queue<String> queries(int rounds, TimeRange times) throws IOException {
    try (Sample sample = Sample.of(storage.snapshot(), times)) {
      Exercises exercises = new Exercises(sample.blocks());
      Queue<String> queries = new ArrayDeque<>();
      for (int round = 0; round < rounds; round++) {
        queries.addAll(exercises.nextRound());
      }
      return queries;
    }
  }

  private boolean ask(String text, Sample sample, TimeRange times) {
    QueryRequest request =
        QueryRequest.of(LogsQl.parse(text, times.max(), ZoneOffset.UTC), sample.tenant())
            .withTimes(times)
            .withTimeout(LONGEST_QUERY);
    try {
      engine.prepare(request, sample).stream(() -> new JsonLines(true), _ -> {});
      return true;
    } catch (QueryException _) {
      // One that is too slow or too large for this data has still run the code.
      return false;
    }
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
