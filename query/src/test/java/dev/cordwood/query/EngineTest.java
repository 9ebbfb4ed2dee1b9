package dev.cordwood.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.scan.ScanCounters.Counter;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How queries share the pool and the memory, and how they stop. */
@Timeout(120)
class EngineTest {
  private static final String ENDLESS = "* | generate_sequence 1000000000000000";
  private static final long MEMORY = 8 << 20;

  @TempDir Path folder;
  private TestDatabase database;
  private TestDatabase.Rows rows;

  @BeforeEach
  void open() {
    database = new TestDatabase(folder, 100, 1, MEMORY);
    rows =
        database
            .with(
                IntStream.range(0, 10_000)
                    .mapToObj(i -> Map.of("n", "" + i, "_msg", "row " + i))
                    .toList())
            .flushed();
  }

  @AfterEach
  void close() throws IOException {
    assertThat(database.engine().memoryInUse()).isZero();
    database.close();
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.map(Path::toString)).noneMatch(name -> name.contains("spill"));
    }
  }

  private RunningQuery prepare(String text) {
    return database.engine().prepare(rows.request(text));
  }

  private RunningQuery prepare(String text, Duration timeout) {
    QueryRequest request = rows.request(text);
    return database
        .engine()
        .prepare(
            new QueryRequest(
                request.query(),
                request.tenant(),
                TimeRange.ALL,
                Filter.ALL,
                List.of(),
                false,
                timeout));
  }

  @Test
  void aStalledReaderSuspendsItsScanAndLeavesTheOnlyThreadFree() {
    RunningQuery stalled = prepare("*");
    AtomicLong received = new AtomicLong();
    stalled.forEach(
        batch -> {
          if (received.getAndAdd(batch.count()) == 0) {
            rows.gives("* | count() c", "{'c':'10000'}");
            assertThat(stalled.counters().get(Counter.BLOCKS_SCANNED)).isLessThan(10);
          }
        });
    assertThat(received).hasValue(10_000);
  }

  @Test
  void aLongQueryTakesTurnsAndCanBeCancelledBeforeItsFirstRow() {
    RunningQuery endless = prepare(ENDLESS + " | count()");
    CompletableFuture<Void> run =
        CompletableFuture.runAsync(() -> endless.forEach(_ -> {}), Thread::startVirtualThread);
    for (int turn = 0; turn < 20; turn++) {
      assertThat(rows.values("* | count() c", "c")).containsExactly("10000");
    }
    assertThat(run).isNotDone();
    endless.cancel("the client left");
    assertThatThrownBy(run::join)
        .cause()
        .isInstanceOf(QueryException.class)
        .hasMessage("the client left");
  }

  @Test
  void aFailingReaderStopsTheQuery() {
    assertThatThrownBy(
            () ->
                prepare(ENDLESS)
                    .forEach(
                        _ -> {
                          throw new IllegalStateException("broken pipe");
                        }))
        .hasMessage("broken pipe");
  }

  @Test
  void timesOut() {
    assertThatThrownBy(
            () -> prepare(ENDLESS + " | count()", Duration.ofMillis(50)).forEach(_ -> {}))
        .isInstanceOfSatisfying(
            QueryException.class,
            e -> assertThat(e.kind()).isEqualTo(QueryException.Kind.TIMED_OUT))
        .hasMessageContaining("50ms");
  }

  @Test
  void theClockStopsWhileTheReaderHasTheRows() {
    RunningQuery query = prepare("* | limit 1");
    List<Duration> readings = new ArrayList<>();
    query.forEach(
        _ -> {
          readings.add(query.elapsed());
          rows.run("*");
          readings.add(query.elapsed());
        });
    assertThat(readings.getLast()).isEqualTo(readings.getFirst());
  }

  @Test
  void aLimitStopsTheScan() {
    RunningQuery query = prepare("* | limit 150");
    query.forEach(_ -> {});
    assertThat(query.counters().get(Counter.BLOCKS_SCANNED)).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"_time desc", "_time", "n desc", "n"})
  void aSortWithALimitReadsOnlyTheBlocksThatCanWin(String key) {
    RunningQuery query = prepare("* | sort by (" + key + ") limit 150");
    query.forEach(_ -> {});
    assertThat(query.counters().get(Counter.BLOCKS_SCANNED)).isEqualTo(2);
  }

  @Test
  void readsOnlyTheColumnsThatAreUsed() {
    RunningQuery counting = prepare("* | stats by (_time:1d) count(), count(n)");
    counting.forEach(_ -> {});
    assertThat(counting.counters().get(Counter.VALUES_READ)).isZero();
    assertThat(counting.counters().get(Counter.TIMES_READ)).isZero();
    RunningQuery sorting = prepare("* | sort by (n) | stats sum(n)");
    sorting.forEach(_ -> {});
    assertThat(sorting.counters().get(Counter.VALUES_READ)).isEqualTo(10_000);
  }

  @Test
  void aGroupingFarBeyondTheBudgetSpillsAndFinishes() {
    rows.gives(
        "* | generate_sequence 600000 | union (* | generate_sequence 300000) | stats by (_msg) count() c | stats by (c) count() groups, sum(_msg) total",
        "{'c':'2','groups':'300000','total':'44999850000'}",
        "{'c':'1','groups':'300000','total':'134999850000'}");
  }

  @Test
  void aSortFarBeyondTheBudgetSpillsAndFinishes() {
    AtomicLong next = new AtomicLong(2_500_000);
    prepare("* | generate_sequence 2500000 | sort by (_msg desc)")
        .forEach(
            batch -> {
              for (int row = 0; row < batch.count(); row++) {
                if (Long.parseLong(batch.column("_msg").string(row)) != next.decrementAndGet()) {
                  throw new AssertionError("out of order at " + next);
                }
              }
            });
    assertThat(next).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ENDLESS + " | count_uniq(_msg)",
        ENDLESS + " | stats values(_msg)",
        ENDLESS + " | facets max_values_per_field 1000000000000",
        "* | join by (n) (" + ENDLESS + ")",
        "n:in(" + ENDLESS + " | fields _msg)"
      })
  void whatCannotSpillIsRefusedWithTheReason(String text) {
    assertThatThrownBy(() -> rows.run(text))
        .isInstanceOfSatisfying(
            QueryException.class,
            e -> assertThat(e.kind()).isEqualTo(QueryException.Kind.TOO_LARGE))
        .hasMessageContaining("all queries together may use 8 MB");
  }

  @Test
  void hiddenFieldsAreAbsentForFiltersPipesAndSubqueries() {
    for (String text :
        List.of(
            "n:5",
            "_msg:in(n:5 | fields _msg)",
            "* | field_names | name:=n",
            "* | uniq (n) | n:*",
            "* | sort by (n) limit 1 | n:*",
            "\"row 5\" | stream_context after 1 | n:*")) {
      QueryRequest open = rows.request(text);
      QueryRequest hiding =
          new QueryRequest(
              open.query(),
              open.tenant(),
              TimeRange.ALL,
              Filter.ALL,
              FieldPattern.listOf("n"),
              false,
              open.timeout());
      assertThat(rows.run(open)).as(text).isNotEmpty();
      assertThat(rows.run(hiding)).as(text).isEmpty();
    }
  }

  @Test
  void streamContextSeeksInsteadOfScanning() {
    RunningQuery query =
        prepare("n:=5000 | stream_context before 2 after 1 time_window 1d | fields n");
    List<Map<String, String>> found = new ArrayList<>();
    query.forEach(batch -> found.addAll(TestDatabase.toMaps(batch)));
    assertThat(found)
        .extracting(row -> row.get("n"))
        .containsExactly("4998", "4999", "5000", "5001");
    assertThat(query.counters().get(Counter.TIMES_READ)).isLessThanOrEqualTo(300);
  }
}
