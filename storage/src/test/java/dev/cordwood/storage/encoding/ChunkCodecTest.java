package dev.cordwood.storage.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.RandomValues;
import dev.cordwood.storage.Row;
import dev.cordwood.storage.block.ColumnSummary.Bounds;
import dev.cordwood.storage.block.ColumnSummary.Encoding;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn.Kind;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.TokenHashes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class ChunkCodecTest {
  private final ChunkEncoder encoder = new ChunkEncoder();

  private record Result(ChunkEncoder.Written written, Column column) {}

  private Result roundTrip(Gathered gathered, List<String> expected) {
    ByteBuilder out = new ByteBuilder();
    ChunkEncoder.Written written = encoder.write(gathered, out);
    Column column = ChunkFormat.decode(new ByteReader(out.toArray()), expected.size());
    assertThat(IntStream.range(0, column.size()).mapToObj(row -> Row.value(column, row)).toList())
        .isEqualTo(expected);
    assertThat(written.presentRows())
        .isEqualTo(expected.stream().filter(value -> !value.isEmpty()).count());
    if (written.hasTokens()) {
      TokenHashes plain = new TokenHashes();
      expected.forEach(value -> plain.addText(Row.slice(value).bytes(), 0, value.length()));
      assertThat(hashes(encoder.tokens())).isEqualTo(hashes(plain));
    }
    return new Result(written, column);
  }

  private static Set<Long> hashes(TokenHashes tokens) {
    return IntStream.range(0, tokens.size()).mapToObj(tokens::get).collect(Collectors.toSet());
  }

  private Result roundTrip(List<String> values) {
    TextColumnBuilder text = new TextColumnBuilder();
    values.forEach(value -> text.add(Row.slice(value)));
    return roundTrip(Gathered.of(text.build()), values);
  }

  private Result roundTrip(IntFunction<String> valueOfRow) {
    return roundTrip(IntStream.range(0, 1000).mapToObj(valueOfRow).toList());
  }

  private static List<String> randomColumn(Random random) {
    var values = new RandomValues(random).column();
    List<String> column =
        new ArrayList<>(
            Stream.generate(values)
                .limit(random.nextInt(random.nextBoolean() ? 30 : 1500))
                .toList());
    if (column.stream().allMatch(String::isEmpty)) {
      column.add("1");
    }
    return column;
  }

  @Property(tries = 600, seed = "3", shrinking = ShrinkingMode.OFF)
  void valuesReturnByteForByteAlsoAfterBeingMovedFromOtherChunks(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> first = randomColumn(random);
    List<String> second = random.nextBoolean() ? first.reversed() : randomColumn(random);
    Column[] sources = {roundTrip(first).column, roundTrip(second).column};
    int size = first.size() + second.size();
    char[] sourceOf = new char[size];
    char[] rowOf = new char[size];
    int[] taken = new int[2];
    List<String> merged = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      int source =
          taken[0] == first.size() || (taken[1] < second.size() && random.nextBoolean()) ? 1 : 0;
      sourceOf[i] = (char) source;
      rowOf[i] = (char) taken[source]++;
      merged.add((source == 0 ? first : second).get(rowOf[i]));
    }
    roundTrip(new Gathered(sources, sourceOf, rowOf, size), merged);
  }

  @Test
  void eachKindOfValueGetsItsEncoding() {
    assertThat(roundTrip(_ -> "same").written.encoding()).isEqualTo(Encoding.CONSTANT);
    assertThat(roundTrip(row -> "level" + row % 300).written.encoding())
        .isEqualTo(Encoding.DICTIONARY);
    assertThat(roundTrip(row -> row % 3 == 0 ? "" : "-" + row).written.encoding())
        .isEqualTo(Encoding.DECIMAL);
    assertThat(roundTrip(row -> "10.0." + row / 256 + "." + row % 256).written.encoding())
        .isEqualTo(Encoding.IPV4);
    assertThat(roundTrip(row -> "2026-01-05T10:00:00." + row + "Z").written.encoding())
        .isEqualTo(Encoding.TIME);
    assertThat(roundTrip(row -> "%032x".formatted(row)).written.encoding()).isEqualTo(Encoding.HEX);
    assertThat(roundTrip(row -> new UUID(row, -row).toString()).written.encoding())
        .isEqualTo(Encoding.HEX);
    assertThat(roundTrip(row -> "x".repeat(row)).written.encoding()).isEqualTo(Encoding.TEXT);
  }

  @Test
  void decimalsKeepTheirSpellingAndShareOneScale() {
    assertThat(roundTrip(List.of("1.50", "1.5", "", "-0.007", "12")).written.bounds())
        .isEqualTo(new Bounds(Kind.DECIMAL, 3, -7, 12_000));
  }

  @Test
  void oneValueThatWouldPrintDifferentlyKeepsAColumnUntyped() {
    for (String odd : List.of("007", "-0", "+1", "1e3", "1.", "9223372036854775808")) {
      assertThat(roundTrip(row -> row == 500 ? odd : Integer.toString(row)).written.bounds())
          .isNull();
    }
  }

  @Property(tries = 40, seed = "4", shrinking = ShrinkingMode.OFF)
  void structuredMessagesShareTheirPieces(@ForAll long seed) {
    Random random = new Random(seed);
    int members = random.nextInt(5, 36);
    Column column =
        roundTrip(
                row ->
                    row % 50 == 0
                        ? ""
                        : IntStream.range(0, members - row % 2)
                            .mapToObj(
                                at ->
                                    "\"key%s\":\"%s %d\""
                                        .formatted(
                                            "x".repeat(at),
                                            "value".substring(random.nextInt(at < 30 ? 5 : 1)),
                                            row))
                            .collect(Collectors.joining(row % 3 == 0 ? " " : ",")))
            .column;
    assertThat(((TemplateColumn) column).templateList().isCut()).isTrue();
  }

  @Test
  void messagesShareTheirTemplates() {
    Column column =
        roundTrip(
                row ->
                    row % 2 == 0
                        ? "user u%05d took %dms".formatted(row, row * 7)
                        : "id=a%08x pod x%dk9".formatted(row, row))
            .column;
    Column templates = ((TemplateColumn) column).templates();
    assertThat(IntStream.range(0, templates.size()).mapToObj(templates::string))
        .containsExactly("user u0 took 0ms", "id=1 pod 2");
  }
}
