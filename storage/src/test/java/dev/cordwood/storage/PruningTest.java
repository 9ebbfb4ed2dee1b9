package dev.cordwood.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.StreamSelector.Condition;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.token.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Four streams of 1,000 rows, a block each, an hour apart. */
class PruningTest {
  private static final List<String> STREAMS =
      List.of(
          "{app=\"a\",env=\"dev\"}",
          "{app=\"a\",env=\"prod\"}",
          "{app=\"b\",env=\"prod\"}",
          "{app=\"c\"}");
  private static final long HOUR = Row.DAY / 24;

  private Storage storage;
  private Snapshot snapshot;

  @BeforeEach
  void store(@TempDir Path folder) throws IOException {
    storage = Storage.open(folder, TestOptions.FOREVER.withBlockRows(1000));
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      rows.add(
          Row.of(
              STREAMS.get(i / 1000),
              Row.START + i / 1000 * HOUR + 2L * i,
              "order " + (100_000 + i) + " Shipped"));
    }
    storage.append(Row.batch(rows)).join();
    storage
        .append(Row.batch(new Row(new Tenant(5, 6), "{}", Row.START + 9 * HOUR, Map.of())))
        .join();
    storage.flush();
    snapshot = storage.snapshot();
  }

  @AfterEach
  void close() throws IOException {
    snapshot.close();
    storage.close();
  }

  private List<Block> blocks(TimeRange range, StreamSelector streams) {
    return snapshot.blocks(Tenant.DEFAULT, range, streams);
  }

  private static List<Long> numbers(List<Block> blocks) {
    return blocks.stream().map(block -> block.position() / 1000).toList();
  }

  private List<Long> selected(List<List<Condition>> alternatives) {
    return numbers(blocks(TimeRange.ALL, new StreamSelector(alternatives)));
  }

  private static Condition label(String name, Predicate<String> accepts) {
    return new Condition(name, value -> accepts.test(new String(value, UTF_8)));
  }

  private List<Long> mayContain(String field, String word) {
    Tokens tokens = Tokens.of(word.getBytes(UTF_8), true, true, false);
    return numbers(
        blocks(TimeRange.ALL, StreamSelector.ALL).stream()
            .filter(block -> block.mayContain(field, tokens))
            .toList());
  }

  @Test
  void byStreamLabels() {
    assertThat(selected(List.of(List.of(label("app", "a"::equals))))).containsExactly(0L, 1L);
    assertThat(selected(List.of(List.of(label("app", "a"::equals), label("env", "prod"::equals)))))
        .containsExactly(1L);
    assertThat(selected(List.of(List.of(label("env", env -> !env.equals("prod"))))))
        .containsExactly(0L, 3L);
    assertThat(
            selected(
                List.of(
                    List.of(label("app", "b"::equals)), List.of(label("env", String::isEmpty)))))
        .containsExactly(2L, 3L);
    assertThat(selected(List.of(List.of(label("app", "z"::equals))))).isEmpty();
  }

  @Test
  void byTimeAndTenant() {
    assertThat(
            numbers(
                blocks(new TimeRange(Row.START + HOUR, Row.START + 3 * HOUR), StreamSelector.ALL)))
        .containsExactly(1L, 2L);
    assertThat(snapshot.tenants(TimeRange.ALL)).containsExactly(Tenant.DEFAULT, new Tenant(5, 6));
    assertThat(snapshot.tenants(new TimeRange(Row.START + 2, Row.START + 2)))
        .containsExactly(Tenant.DEFAULT);
    assertThat(snapshot.tenants(new TimeRange(Row.START + 3, Row.START + 3))).isEmpty();
  }

  @Test
  void byToken() {
    assertThat(mayContain(Fields.MESSAGE, "shipped")).hasSize(4);
    assertThat(mayContain(Fields.MESSAGE, "order 102500")).contains(2L);
    assertThat(mayContain("absent", "order")).isEmpty();
    String id = blocks(TimeRange.ALL, StreamSelector.ALL).get(3).column(Fields.STREAM_ID).string(0);
    assertThat(mayContain(Fields.STREAM_ID, id)).containsExactly(3L);
  }

  @Test
  void tokenFiltersAreSeldomWrong() {
    int falsePositives =
        IntStream.range(200_000, 202_500)
            .map(number -> mayContain(Fields.MESSAGE, "" + number).size())
            .sum();
    assertThat(falsePositives / 10_000.0).isLessThan(0.025);
  }
}
