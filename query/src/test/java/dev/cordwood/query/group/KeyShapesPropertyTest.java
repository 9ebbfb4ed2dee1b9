package dev.cordwood.query.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.RandomDatabase;
import dev.cordwood.query.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Keys that are looked up as numbers, by runs or by combined codes group as their text does. */
class KeyShapesPropertyTest {
  private static final long START = TestDatabase.NOW.getEpochSecond() - 86_400;

  @Property(seed = "3", tries = 8, shrinking = ShrinkingMode.OFF)
  void groupsAsTheTextDoes(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<Map<String, String>> rows = new ArrayList<>();
    int stems = RandomDatabase.pick(random, List.of(1, 3, 100, 6000));
    int run = RandomDatabase.pick(random, List.of(1, 20, 700));
    for (int row = 0; row < 9000; row++) {
      rows.add(
          Map.of(
              "_time",
              Instant.ofEpochSecond(START + row).toString(),
              "hour",
              Instant.ofEpochSecond(START + row / 3600 * 3600L).toString(),
              "name",
              name(random, stems),
              "ip",
              "10.0." + random.nextInt(9) + "." + random.nextInt(256),
              "run",
              "r" + row / run % 5,
              "side",
              random.nextBoolean() ? "left" : "right"));
    }
    Path folder = Files.createTempDirectory("cordwood-keys");
    try (TestDatabase database = new TestDatabase(folder, 2048, 3, 1 << 28)) {
      TestDatabase.Rows stored = database.with(rows.subList(0, 8000)).flushed();
      stored.add(rows.subList(8000, rows.size()));
      for (String by : List.of("", "name", "ip", "run", "run,side", "hour,run", "side,name")) {
        check(stored, rows, by);
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static String name(Random random, int stems) {
    int stem = random.nextInt(stems);
    String text =
        "u"
            + "x".repeat(stem % 2)
            + List.of("", "/v2/", "/1/2/").get(stem % 3)
            + "-".repeat(stem / 6 % 70)
            + "y".repeat(stem / 420);
    int number = random.nextInt(random.nextBoolean() ? 50 : 5000);
    return switch (random.nextInt(40)) {
      case 0 -> "";
      case 1 -> text;
      case 2 -> text + "0" + number;
      case 3 -> text + number + "s";
      case 4 -> text + (number * 1_000_003L);
      case 5 -> text + (999_999_999_999_999_990L + number);
      case 6 -> Integer.toString(number);
      case 7 -> "ab" + number;
      default -> text + number;
    };
  }

  private static void check(TestDatabase.Rows stored, List<Map<String, String>> rows, String by) {
    List<String> fields = by.isEmpty() ? List.of() : List.of(by.split(",", -1));
    Function<Map<String, String>, List<String>> key =
        row -> fields.stream().map(field -> row.getOrDefault(field, "")).toList();
    Map<List<String>, String> expected = new HashMap<>();
    rows.stream()
        .collect(Collectors.groupingBy(key))
        .forEach(
            (values, group) ->
                expected.put(
                    values,
                    "%d %d %d"
                        .formatted(
                            group.size(),
                            group.stream().filter(row -> "left".equals(row.get("side"))).count(),
                            group.stream()
                                .map(row -> row.getOrDefault("name", ""))
                                .filter(name -> !name.isEmpty())
                                .distinct()
                                .count())));
    String query =
        "* | stats by (%s) count() n, count() if (side:=left) l, count_uniq(name) u | copy _time hour"
            .formatted(by.replace("hour", "_time:1h"));
    Map<List<String>, String> actual =
        stored.run(query).stream()
            .collect(
                Collectors.toMap(
                    key, row -> row.get("n") + " " + row.get("l") + " " + row.get("u")));
    assertThat(actual).as(query).isEqualTo(expected);
  }
}
