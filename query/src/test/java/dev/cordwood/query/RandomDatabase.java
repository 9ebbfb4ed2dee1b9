package dev.cordwood.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.filter.RandomRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Random rows in a database with random block size, threads, memory and state of merging. */
public final class RandomDatabase implements AutoCloseable {
  public final List<Map<String, String>> rows;
  public final TestDatabase.Rows stored;
  private final Path folder;
  private final TestDatabase database;

  public RandomDatabase(Random random) throws IOException {
    folder = Files.createTempDirectory("cordwood-query");
    // The small budget makes sorts and groupings spill.
    database =
        new TestDatabase(
            folder,
            pick(random, List.of(7, 64, 8192)),
            1 + random.nextInt(4),
            pick(random, List.of(600_000L, 1L << 28)));
    rows = RandomRows.generate(random, pick(random, List.of(1, 40, 300, 1500)));
    stored = database.with(List.of());
    for (int from = 0; from < rows.size(); ) {
      int to = from + 1 + random.nextInt(rows.size() - from);
      stored.add(rows.subList(from, to));
      if (random.nextInt(3) > 0) {
        stored.flushed();
      }
      from = to;
    }
    if (random.nextBoolean()) {
      database.storage().merge();
    }
  }

  public static <T> T pick(Random random, List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  @Override
  public void close() throws IOException {
    assertThat(database.engine().memoryInUse()).isZero();
    database.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
