package dev.cordwood.query.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Whatever Jackson reads, the hand-written readers read in the same way. */
class JsonAgainstJacksonTest {
  @Property(seed = "20260105", tries = 1500)
  void objectsFlattenAlike(@ForAll("objects") String json) {
    assertThat(JsonScannerTest.scan(new JsonScanner(), json)).isEqualTo(JacksonTwin.fields(json));
  }

  @Property(seed = "20260108", tries = 60)
  void keysThatAScannerHasMetChangeNothing(@ForAll("manyObjects") List<String> objects) {
    JsonScanner scanner = new JsonScanner();
    for (int round = 0; round < 3; round++) {
      for (String json : objects) {
        String half = json.substring(0, json.length() / 2);
        assertThat(JsonScannerTest.scan(scanner, json)).isEqualTo(JacksonTwin.fields(json));
        assertThat(JsonScannerTest.scan(scanner, half))
            .isEqualTo(JsonScannerTest.scan(new JsonScanner(), half));
      }
      // Uses up the room for keys, so that the last round mixes known and unknown ones.
      for (int key = 0; key < 300; key++) {
        String json = "{\"a\":{\"k%d\":{\"b\":%d},\"c\":1}}".formatted(key, round);
        assertThat(JsonScannerTest.scan(scanner, json)).isEqualTo(JacksonTwin.fields(json));
      }
    }
  }

  @Provide
  Arbitrary<List<String>> manyObjects() {
    return object(3).list().ofMinSize(2).ofMaxSize(20);
  }

  @Property(seed = "20260106", tries = 500)
  void arraysHaveTheSameItems(@ForAll("arrays") String json) {
    assertThat(JsonScannerTest.items(json)).isEqualTo(JacksonTwin.items(json));
  }

  @Property(seed = "20260107", tries = 200)
  void noBeginningOfAnObjectIsAnObject(@ForAll("objects") String json) {
    JsonScanner scanner = new JsonScanner();
    for (int length = 0; length < json.length(); length++) {
      assertThat(JsonScannerTest.scan(scanner, json.substring(0, length)))
          .singleElement()
          .asString()
          .startsWith("CUT_OFF@");
    }
  }

  @Provide
  Arbitrary<String> objects() {
    return object(3);
  }

  @Provide
  Arbitrary<String> arrays() {
    return joined(value(2), "[", "]");
  }

  private static Arbitrary<String> object(int depth) {
    return joined(
        Combinators.combine(spaced(string()), value(depth - 1))
            .as((key, value) -> key + ":" + value),
        "{",
        "}");
  }

  private static Arbitrary<String> value(int depth) {
    Arbitrary<String> scalar =
        Arbitraries.oneOf(
            List.of(
                string(),
                Arbitraries.of("true", "false", "null", "0", "-0.0", "1.50", "2E+10", "-7e-3"),
                Arbitraries.longs().map(String::valueOf)));
    return spaced(
        depth == 0
            ? scalar
            : Arbitraries.oneOf(
                List.of(scalar, object(depth), joined(value(depth - 1), "[", "]"))));
  }

  private static Arbitrary<String> string() {
    return Arbitraries.of(
            "a",
            "eight by",
            " ",
            ".",
            "é",
            "🌲",
            "{",
            "]",
            ",",
            ":",
            "#",
            "!",
            "\\\"",
            "\\\\",
            "\\/",
            "\\n",
            "\\t",
            "\\r",
            "\\b",
            "\\f",
            "\\u0000",
            "\\u00E9",
            "\\u4e2d",
            "\\ud83c\\udf32")
        .list()
        .ofMaxSize(6)
        .map(parts -> '"' + String.join("", parts) + '"');
  }

  private static Arbitrary<String> spaced(Arbitrary<String> token) {
    Arbitrary<String> space = Arbitraries.of("", "", "", " ", "\r\n\t");
    return Combinators.combine(space, token, space)
        .as((before, text, after) -> before + text + after);
  }

  private static Arbitrary<String> joined(Arbitrary<String> item, String open, String close) {
    return item.list()
        .ofMaxSize(4)
        .map(items -> items.stream().collect(Collectors.joining(",", open, close)));
  }
}
