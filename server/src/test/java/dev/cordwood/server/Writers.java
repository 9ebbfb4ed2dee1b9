package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Clients that keep sending rows with new ids, and remember what the server said of each. */
public final class Writers implements AutoCloseable {
  private static final AtomicInteger BATCHES = new AtomicInteger();
  private static final long PAUSE_NANOS = 100_000_000;
  private static final int THREADS = 4;
  private static final int MOST_BATCHES_EACH = 2000;

  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final Set<String> unanswered = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
  private final List<Future<?>> running = new ArrayList<>();
  private volatile boolean paused;
  private boolean undeterred;

  /** Makes them go on, with new rows, whatever the server answers. */
  public Writers undeterred() {
    undeterred = true;
    return this;
  }

  /** Sends until {@link #pause}, or until the server refuses or is gone. */
  public Writers resume(TestClient server) {
    paused = false;
    for (int i = 0; i < THREADS; i++) {
      Instant time = Logs.daysAgo(i % 2);
      running.add(threads.submit(() -> write(server, time)));
    }
    return this;
  }

  public void pause() throws ExecutionException, InterruptedException {
    paused = true;
    awaitEnd();
  }

  public void awaitEnd() throws ExecutionException, InterruptedException {
    for (Future<?> writer : running) {
      writer.get();
    }
    running.clear();
  }

  public void awaitMore(int rows) {
    int wanted = acknowledged.size() + rows;
    TestClient.await(wanted + " rows are acknowledged", () -> acknowledged.size() >= wanted);
  }

  public Set<String> acknowledged() {
    return new HashSet<>(acknowledged);
  }

  /** Checks that each of {@code required} was found, and nothing twice. */
  public static void checkOnceEach(List<String> found, Set<String> required) {
    Set<String> seen = new HashSet<>();
    assertThat(found.stream().filter(id -> !seen.add(id)).limit(10)).as("doubled").isEmpty();
    assertThat(required.stream().filter(id -> !seen.contains(id)).limit(10)).as("lost").isEmpty();
  }

  /** While paused: a row is there if it was acknowledged, and is not if it was refused. */
  public void check(TestClient server) {
    List<String> found = Logs.find(server, "*");
    checkOnceEach(found, acknowledged);
    assertThat(
            found.stream()
                .filter(id -> !acknowledged.contains(id) && !unanswered.contains(id))
                .limit(10))
        .as("refused but stored")
        .isEmpty();
  }

  private void write(TestClient server, Instant time) {
    for (int batch = 0; !paused && (undeterred || batch < MOST_BATCHES_EACH); batch++) {
      boolean stored = writeOnce(server, time);
      if (undeterred) {
        LockSupport.parkNanos(PAUSE_NANOS);
      } else if (!stored) {
        return;
      }
    }
  }

  private boolean writeOnce(TestClient server, Instant time) {
    List<String> ids = Logs.ids("b" + BATCHES.incrementAndGet(), 50);
    try {
      HttpResponse<String> reply = Logs.send(server, Logs.lines(ids, time));
      if (reply.statusCode() == 200) {
        return acknowledged.addAll(ids);
      }
      assertThat(reply.statusCode()).as(reply.body()).isIn(429, 503);
      if (undeterred) {
        // Kafka may have rows whose acknowledgement came too late.
        unanswered.addAll(ids);
      }
    } catch (UncheckedIOException _) {
      unanswered.addAll(ids);
    }
    return false;
  }

  @Override
  public void close() {
    paused = true;
    threads.close();
  }
}
