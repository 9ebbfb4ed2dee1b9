package dev.cordwood.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeletionTest {
  @TempDir Path folder;

  private static int[] secrets(Block block) {
    List<Row> rows = Row.read(block);
    return IntStream.range(0, rows.size())
        .filter(row -> rows.get(row).message().startsWith("secret"))
        .toArray();
  }

  private boolean isOnDisk(String text) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.endsWith("cordwood.lock") && Files.readString(file, ISO_8859_1).contains(text)) {
          return true;
        }
      }
    }
    return false;
  }

  @Test
  void deletedRowsLeaveTheDiskAndTheOthersKeepTheirOrder() throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER.withBlockRows(2))) {
      List<Row> kept = new ArrayList<>();
      for (String messages :
          List.of("a secret b", "secret secret", "c d", "secret secret e secret")) {
        storage.flush();
        List<Row> rows =
            Stream.of(messages.split(" ", -1))
                .map(message -> Row.of("{}", Row.START, message))
                .toList();
        storage.append(Row.batch(rows)).join();
        rows.stream().filter(row -> !row.message().equals("secret")).forEach(kept::add);
      }
      assertThat(isOnDisk("secret")).isTrue();
      assertThat(storage.delete(TimeRange.ALL, DeletionTest::secrets, () -> false)).isEqualTo(6);
      assertThat(Row.readAll(storage)).isEqualTo(kept);
      assertThat(isOnDisk("secret")).isFalse();
    }
  }

  @Test
  void noRowEscapesIntoAMerge() throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      for (int i = 0; i < 3; i++) {
        storage
            .append(Row.batch(Row.of("{}", Row.START, "secret"), Row.of("{}", Row.START, "public")))
            .join();
        storage.flush();
      }
      long deleted =
          storage.delete(
              TimeRange.ALL,
              block -> {
                try {
                  storage.merge();
                } catch (IOException e) {
                  throw new AssertionError(e);
                }
                return secrets(block);
              },
              () -> false);
      assertThat(deleted).isEqualTo(3);
      assertThat(Row.readAll(storage))
          .map(Row::message)
          .containsExactly("public", "public", "public");
    }
  }

  @Test
  void aCancelledDeletionLeavesTheRest() throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      storage.append(Row.batch(Row.of("{}", Row.START, "secret"))).join();
      assertThatThrownBy(() -> storage.delete(TimeRange.ALL, DeletionTest::secrets, () -> true))
          .isInstanceOf(CancellationException.class);
      assertThat(Row.readAll(storage)).hasSize(1);
    }
  }

  @Test
  void notesOutlastARestart() throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      storage.setNote("tasks", "é");
      storage.setNote("done", "x");
      storage.setNote("done", null);
    }
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      assertThat(storage.note("tasks")).isEqualTo("é");
      assertThat(storage.note("done")).isNull();
    }
  }
}
