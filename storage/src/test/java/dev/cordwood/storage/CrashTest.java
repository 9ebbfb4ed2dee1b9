package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Breaks the disk at each operation of a workload in turn, and checks what a restart finds. */
class CrashTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("var/data");

  @RegisterExtension final CapturedLog log = new CapturedLog();

  /** What was sent to one database, over all its lives. */
  private static final class History {
    final Random random;
    final List<Row> acknowledged = new ArrayList<>();
    final List<List<Row>> unanswered = new ArrayList<>();
    int sent;

    History(long seed) {
      random = new Random(seed);
    }

    /** Runs appends, flushes and merges, going on after failures as a server would. */
    void live(SimulatedDisk disk, int steps) {
      try (Storage storage = Storage.open(FOLDER, options(disk))) {
        verify(Row.readAll(storage));
        for (int step = 0; step < steps; step++) {
          append(storage, 1 + random.nextInt(3));
          try {
            if (random.nextInt(3) == 0) {
              storage.flush();
            } else if (random.nextInt(4) == 0) {
              storage.merge();
            }
          } catch (IOException _) {
            // The simulated failure.
          }
          verify(Row.readAll(storage));
        }
      } catch (IOException _) {
        // The simulated failure, while opening or closing.
      }
    }

    void append(Storage storage, int batches) {
      List<List<Row>> sending = new ArrayList<>();
      List<CompletableFuture<Void>> results = new ArrayList<>();
      for (int batch = 0; batch < batches; batch++) {
        Tenant tenant = new Tenant(random.nextInt(2), 0);
        List<Row> rows = new ArrayList<>();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
          long time = Row.START + random.nextInt(2) * Row.DAY + random.nextInt(2);
          rows.add(
              new Row(
                  tenant,
                  "{s=\"" + random.nextInt(2) + "\"}",
                  time,
                  Map.of("_msg", "row " + sent++)));
        }
        sending.add(rows);
        results.add(storage.append(Row.batch(rows)));
      }
      for (int batch = 0; batch < batches; batch++) {
        try {
          results.get(batch).join();
          acknowledged.addAll(sending.get(batch));
        } catch (CompletionException e) {
          assertThat(e).hasCauseInstanceOf(IOException.class);
          unanswered.add(sending.get(batch));
        }
      }
    }

    /** Acknowledged rows are there once and in order; other batches are whole or absent. */
    void verify(List<Row> found) {
      List<Row> rest = new ArrayList<>(found);
      for (List<Row> batch : unanswered) {
        assertThat(batch.stream().filter(rest::remove).count()).isIn(0L, (long) batch.size());
      }
      assertThat(rest).isEqualTo(Row.sorted(acknowledged));
    }

    void verifyRestart(SimulatedDisk disk) throws IOException {
      disk.failAt(_ -> false);
      try (Storage storage = Storage.open(FOLDER, options(disk))) {
        verify(Row.readAll(storage));
        storage.flush();
        storage.merge();
        verify(Row.readAll(storage));
      }
      assertThat(disk.list(FOLDER.resolve("wal"))).isEmpty();
      assertThat(disk.list(FOLDER.resolve("parts")).size()).isLessThanOrEqualTo(2);
      assertThat(disk.openFiles()).isZero();
    }
  }

  private static StorageOptions options(SimulatedDisk disk) {
    return TestOptions.FOREVER.withDisk(disk).withBlockRows(5);
  }

  private interface Scenario {
    void run(History history, SimulatedDisk disk, int operation) throws IOException;
  }

  private void atEachOperation(long seed, Scenario scenario) throws IOException {
    SimulatedDisk healthy = new SimulatedDisk(seed);
    new History(seed).live(healthy, 10);
    assertThat(healthy.operations()).isGreaterThan(50);
    for (int operation = 0; operation <= healthy.operations(); operation++) {
      try {
        scenario.run(new History(seed), new SimulatedDisk(seed * 1000 + operation), operation);
        assertThat(log.messages()).noneMatch(message -> message.contains("damaged"));
      } catch (AssertionError | IOException | RuntimeException e) {
        throw new AssertionError("seed " + seed + ", operation " + operation, e);
      }
    }
  }

  private static IntPredicate from(int first) {
    return operation -> operation >= first;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void powerLossAtAnyOperationLosesAndDoublesNothing(long seed) throws IOException {
    atEachOperation(
        seed,
        (history, disk, operation) -> {
          disk.failAt(from(operation));
          history.live(disk, 10);
          // The recovery, or the work after it, is hit again.
          SimulatedDisk second = disk.afterPowerLoss();
          second.failAt(from(history.random.nextInt(30)));
          history.live(second, 3);
          history.verifyRestart(second.afterPowerLoss());
        });
  }

  @ParameterizedTest
  @ValueSource(longs = {4, 5})
  void killedProcessThenPowerLossLosesNothing(long seed) throws IOException {
    atEachOperation(
        seed,
        (history, disk, operation) -> {
          disk.failAt(from(operation));
          history.live(disk, 10);
          disk.failAt(from(history.random.nextInt(20)));
          history.live(disk, 2);
          history.verifyRestart(disk.afterPowerLoss());
        });
  }

  @ParameterizedTest
  @ValueSource(longs = {6, 7})
  void oneFailedOperationHarmsOnlyItsOwnWrite(long seed) throws IOException {
    atEachOperation(
        seed,
        (history, disk, operation) -> {
          int powerLoss = operation + 1 + history.random.nextInt(40);
          disk.failAt(at -> at == operation || at >= powerLoss);
          history.live(disk, 10);
          history.verifyRestart(disk.afterPowerLoss());
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aRetriedWriteIsNotDoubled(int failingOperation) throws IOException {
    for (long seed = 0; seed < 20; seed++) {
      SimulatedDisk disk = new SimulatedDisk(seed);
      Row first = Row.of("{}", Row.START, "first");
      Row retried = Row.of("{}", Row.START, "retried");
      SimulatedDisk crashed;
      try (Storage storage = Storage.open(FOLDER, options(disk))) {
        storage.append(Row.batch(first)).join();
        storage.upkeep();
        disk.failAt(operation -> operation == failingOperation);
        assertThat(storage.append(Row.batch(retried)).handle((_, failure) -> failure).join())
            .isInstanceOf(IOException.class);
        storage.append(Row.batch(retried)).join();
        crashed = disk.afterPowerLoss();
      }
      try (Storage storage = Storage.open(FOLDER, options(crashed))) {
        assertThat(Row.readAll(storage)).containsExactly(first, retried);
      }
    }
  }
}
