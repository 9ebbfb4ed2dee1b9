package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
  private static final int WRITERS = 3;
  private static final int BATCHES = 300;
  private static final int BATCH_ROWS = 5;

  @TempDir Path folder;

  private long partFiles() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("parts"))) {
      return files.count();
    }
  }

  /** All of a writer's rows have one stream and one time, so only their arrival orders them. */
  private static Row row(int writer, int number) {
    return Row.of("{writer=\"" + writer + "\"}", Row.START, "row " + number);
  }

  @Test
  void aScanBesideFlushesAndMergesSeesEachRowOnceAndInOrder()
      throws IOException, ExecutionException, InterruptedException {
    StorageOptions options = TestOptions.FOREVER.withMemtableBytes(8000).withBlockRows(64);
    AtomicIntegerArray acknowledged = new AtomicIntegerArray(WRITERS);
    try (Storage storage = Storage.open(folder, options);
        ExecutorService threads = Executors.newCachedThreadPool()) {
      List<Future<?>> writers = new ArrayList<>();
      IntStream.range(0, WRITERS)
          .forEach(
              writer -> writers.add(threads.submit(() -> write(storage, writer, acknowledged))));
      Future<?> merger =
          threads.submit(
              () -> {
                while (!writers.stream().allMatch(Future::isDone)) {
                  storage.flush();
                  storage.merge();
                }
                return null;
              });
      boolean finished;
      do {
        finished = merger.isDone();
        int[] before = IntStream.range(0, WRITERS).map(acknowledged::get).toArray();
        List<Row> found = Row.readAll(storage);
        for (int writer = 0; writer < WRITERS; writer++) {
          assertPrefix(found, writer, before[writer]);
        }
      } while (!finished);
      merger.get();
      for (Future<?> writer : writers) {
        writer.get();
      }
      assertThat(Row.readAll(storage)).hasSize(WRITERS * BATCHES * BATCH_ROWS);
    }
  }

  private static void write(Storage storage, int writer, AtomicIntegerArray acknowledged) {
    for (int start = 0; start < BATCHES * BATCH_ROWS; start += BATCH_ROWS) {
      storage
          .append(
              Row.batch(
                  IntStream.range(start, start + BATCH_ROWS)
                      .mapToObj(number -> row(writer, number))
                      .toList()))
          .join();
      acknowledged.set(writer, start + BATCH_ROWS);
    }
  }

  private static void assertPrefix(List<Row> found, int writer, int atLeast) {
    String stream = row(writer, 0).stream();
    List<Row> own = found.stream().filter(row -> row.stream().equals(stream)).toList();
    assertThat(own.size()).isGreaterThanOrEqualTo(atLeast);
    assertThat(own)
        .isEqualTo(IntStream.range(0, own.size()).mapToObj(number -> row(writer, number)).toList());
  }

  @Test
  void aSnapshotKeepsMergedPartsUntilItIsClosed() throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      for (int number = 0; number < 3; number++) {
        storage.append(Row.batch(row(0, number))).join();
        storage.flush();
      }
      try (Snapshot snapshot = storage.snapshot()) {
        storage.append(Row.batch(row(0, 3))).join();
        storage.flush();
        storage.merge();
        assertThat(partFiles()).isEqualTo(4);
        assertThat(Row.readAll(snapshot)).containsExactly(row(0, 0), row(0, 1), row(0, 2));
      }
      assertThat(partFiles()).isEqualTo(1);
    }
  }

  @Test
  void eachRowIsEitherInASubscriptionsHistoryOrHeard() throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      AtomicIntegerArray acknowledged = new AtomicIntegerArray(1);
      CompletableFuture<Void> writing =
          CompletableFuture.runAsync(() -> write(storage, 0, acknowledged));
      do {
        List<RowBatch> heard = new CopyOnWriteArrayList<>();
        List<Row> found;
        try (Subscription subscription = storage.subscribe(heard::add)) {
          found = new ArrayList<>(Row.readAll(subscription.history()));
        }
        heard.forEach(batch -> found.addAll(Row.read(batch)));
        assertPrefix(found, 0, 0);
      } while (!writing.isDone());
      writing.join();
    }
  }
}
