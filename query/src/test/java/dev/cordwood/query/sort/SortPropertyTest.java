package dev.cordwood.query.sort;

import static dev.cordwood.query.RandomDatabase.pick;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.RandomDatabase;
import dev.cordwood.query.filter.NaiveFilter;
import dev.cordwood.query.filter.RandomFilters;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Whatever the encodings, blocks, threads and memory, a sort equals one of plain maps. */
class SortPropertyTest {
  private static final List<String> FIELDS =
      List.of("n", "m", "x", "f.a", "app", "host", "_time", "_time", "_msg", "nope");

  @Property(seed = "11", tries = 25, shrinking = ShrinkingMode.OFF)
  void equalsSortingTheRows(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    try (RandomDatabase database = new RandomDatabase(random)) {
      RandomFilters filters = new RandomFilters(random, database.rows);
      for (int query = 0; query < 20; query++) {
        List<SortKey> keys = new ArrayList<>();
        for (int count = 1 + random.nextInt(2); count > 0; count--) {
          keys.add(new SortKey(pick(random, FIELDS), random.nextBoolean()));
        }
        keys.add(new SortKey("id", false));
        Pipe.Sort sort =
            new Pipe.Sort(
                keys,
                false,
                random.nextInt(4) == 0 ? List.of(pick(random, FIELDS)) : List.of(),
                pick(random, List.of(0, 0, 3, 200)),
                pick(random, List.of(1L, 10L, 500L, 30_000L, Pipe.NO_LIMIT)),
                "place");
        check(database, random.nextBoolean() ? Filter.ALL : filters.next(1), sort);
      }
    }
  }

  private static void check(RandomDatabase database, Filter where, Pipe.Sort sort) {
    Comparator<Map<String, String>> order = (_, _) -> 0;
    for (String field : sort.partitionBy()) {
      order = order.thenComparing(by(field));
    }
    for (SortKey key : sort.keys()) {
      order = order.thenComparing(key.descending() ? by(key.field()).reversed() : by(key.field()));
    }
    Map<List<String>, Long> places = new HashMap<>();
    List<Map<String, String>> expected = new ArrayList<>();
    for (Map<String, String> row :
        database.rows.stream()
            .filter(each -> NaiveFilter.matches(where, each))
            .sorted(order)
            .toList()) {
      long place =
          places.merge(
              sort.partitionBy().stream().map(field -> row.getOrDefault(field, "")).toList(),
              1L,
              Long::sum);
      if (place > sort.offset() && place - sort.offset() <= sort.limit()) {
        expected.add(new HashMap<>(row));
        expected.getLast().put("place", Long.toString(place));
      }
    }
    Query query = Query.of(where, sort, new Pipe.Delete(FieldPattern.listOf("_stream_id")));
    assertThat(database.stored.run(database.stored.request("*").withQuery(query)))
        .as("%s", query)
        .isEqualTo(expected);
  }

  private static Comparator<Map<String, String>> by(String field) {
    ValueOrder order = new ValueOrder();
    return Comparator.comparing(row -> Slice.of(row.getOrDefault(field, "")), order::compare);
  }

  @Property(seed = "12", tries = 10, shrinking = ShrinkingMode.OFF)
  void keepsTheOrderOfArrivalAtEqualTimes(@ForAll long seed) throws IOException {
    try (RandomDatabase database = new RandomDatabase(new Random(seed))) {
      String stream = database.rows.getFirst().get("_stream");
      List<String> arrived =
          database.rows.stream()
              .filter(row -> row.get("_stream").equals(stream))
              .sorted(by("_time"))
              .map(row -> row.get("id"))
              .toList();
      List<Map<String, String>> ascending = database.stored.run("* | sort by (_time)");
      assertThat(
              ascending.stream()
                  .filter(row -> row.get("_stream").equals(stream))
                  .map(row -> row.get("id")))
          .isEqualTo(arrived);
      List<Map<String, String>> paged = new ArrayList<>();
      for (int offset = 0; offset < database.rows.size(); offset += 211) {
        paged.addAll(
            database.stored.run("* | sort by (_time desc) offset " + offset + " limit 211"));
      }
      assertThat(paged).isEqualTo(ascending.reversed());
    }
  }
}
