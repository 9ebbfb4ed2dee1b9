package dev.cordwood.query.stats;

import static dev.cordwood.query.RandomDatabase.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.query.RandomDatabase;
import dev.cordwood.query.TestDatabase;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.filter.NaiveFilter;
import dev.cordwood.query.filter.RandomFilters;
import dev.cordwood.query.filter.RandomRows;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Whatever the encodings, blocks, threads and memory, stats agree with {@link NaiveStats}. */
class StatsPropertyTest {
  private static final List<String> FIELDS =
      List.of("n", "m", "x", "f.a", "f.b", "app", "host", "id", "_time", "_msg", "nope");

  private record Key(String field, long step, long offset) {
    String text() {
      return step == 0 ? field : field + ":" + step + " offset " + offset;
    }

    String of(Map<String, String> row) {
      String value = row.getOrDefault(field, "");
      return step == 0 ? value : NaiveStats.bucket(value, step, offset);
    }
  }

  @Property(seed = "7", tries = 40, shrinking = ShrinkingMode.OFF)
  void equalsRowByRowEvaluation(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    try (RandomDatabase database = new RandomDatabase(random)) {
      RandomFilters filters = new RandomFilters(random, database.rows);
      for (int query = 0; query < 25; query++) {
        check(random, database, filters);
      }
    }
  }

  private static void check(Random random, RandomDatabase database, RandomFilters filters) {
    Filter where = random.nextBoolean() ? Filter.ALL : filters.next(2);
    Filter condition = random.nextBoolean() ? Filter.ALL : filters.next(1);
    List<Key> keys =
        fields(random, random.nextInt(4)).stream().map(field -> key(random, field)).toList();
    String function = pick(random, NaiveStats.FUNCTIONS);
    List<String> arguments = fields(random, 1 + random.nextInt(2));
    Pipe.Stats written =
        (Pipe.Stats)
            TestDatabase.query(
                    "* | stats by (%s) count() rows, %s(%s) r"
                        .formatted(
                            keys.stream().map(Key::text).collect(Collectors.joining(",")),
                            function,
                            String.join(",", arguments)))
                .pipes()
                .getFirst();
    Aggregate second = new Aggregate(written.aggregates().getLast().function(), condition, "r");
    Query query =
        Query.of(
            where, new Pipe.Stats(written.by(), List.of(written.aggregates().getFirst(), second)));

    Map<List<String>, List<Map<String, String>>> groups = new HashMap<>();
    if (keys.isEmpty()) {
      groups.put(List.of(), new ArrayList<>());
    }
    for (Map<String, String> row : database.rows) {
      if (NaiveFilter.matches(where, row)) {
        groups
            .computeIfAbsent(keys.stream().map(key -> key.of(row)).toList(), _ -> new ArrayList<>())
            .add(row);
      }
    }
    List<Map<String, String>> results;
    try {
      results = database.stored.run(database.stored.request("*").withQuery(query));
    } catch (QueryException e) {
      // One group's distinct values cannot spill.
      assertThat(function).as("%s: %s", query, e).containsAnyOf("uniq", "median");
      return;
    }
    assertThat(results).as("%s", query).hasSameSizeAs(groups.keySet());
    for (Map<String, String> result : results) {
      List<Map<String, String>> rows =
          groups.remove(keys.stream().map(key -> result.getOrDefault(key.field(), "")).toList());
      assertThat(rows)
          .as("%s gave %s", query, result)
          .hasSize(Integer.parseInt(result.get("rows")));
      String expected =
          NaiveStats.apply(
              function,
              arguments,
              rows.stream().filter(row -> NaiveFilter.matches(condition, row)).toList());
      String actual = result.getOrDefault("r", "");
      if (List.of("sum", "avg", "stddev").contains(function) && !expected.equals("NaN")) {
        double number = Double.parseDouble(expected);
        // Near 2^53 a mean is off by a unit or so, and the distances to it with it.
        double slack =
            function.equals("stddev")
                ? Math.max(1e-9 * number, 1e-15 * largest(arguments, rows))
                : 0;
        assertThat(Double.parseDouble(actual)).as("%s", query).isCloseTo(number, within(slack));
      } else {
        assertThat(actual).as("%s", query).isEqualTo(expected);
      }
    }
  }

  private static double largest(List<String> fields, List<Map<String, String>> rows) {
    NumberReader reader = new NumberReader();
    return rows.stream()
        .flatMap(row -> fields.stream().map(field -> row.getOrDefault(field, "")))
        .mapToDouble(value -> reader.readNumber(Slice.of(value)) ? Math.abs(reader.toDouble()) : 0)
        .max()
        .orElse(0);
  }

  private static List<String> fields(Random random, int count) {
    List<String> shuffled = new ArrayList<>(FIELDS);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, count);
  }

  private static Key key(Random random, String field) {
    if (field.equals("_time") && random.nextInt(4) > 0) {
      return new Key(
          field,
          pick(random, List.of(1L, 7L, 48L)) * RandomRows.HOUR,
          random.nextInt(3) * RandomRows.HOUR);
    }
    return field.length() == 1 && random.nextBoolean()
        ? new Key(
            field, pick(random, List.of(1L, 10L, 256L, 1_000_000_000L)), random.nextInt(7) - 3)
        : new Key(field, 0, 0);
  }
}
