package dev.cordwood.query.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonScannerTest {
  /** The fields as name=value, or the fault and its offset. */
  static List<String> scan(JsonScanner scanner, String json) {
    // Text on both sides of the range must not be read.
    byte[] text = ("\"}" + json + "\"}\"}\"}\"}").getBytes(UTF_8);
    List<String> fields = new ArrayList<>();
    boolean read =
        scanner.scan(
            text,
            2,
            text.length - 8,
            (name, nameFrom, nameTo, value, valueFrom, valueTo) ->
                fields.add(
                    new String(name, nameFrom, nameTo - nameFrom, UTF_8)
                        + "="
                        + new String(value, valueFrom, valueTo - valueFrom, UTF_8)));
    if (!read) {
      fields.add(scanner.fault() + "@" + scanner.faultOffset());
    }
    return fields;
  }

  private static List<String> scan(String json) {
    return scan(new JsonScanner(), json);
  }

  static List<String> items(String json) {
    byte[] text = json.getBytes(UTF_8);
    JsonArrayReader reader = new JsonArrayReader();
    assertThat(reader.read(text, 0, text.length) || reader.size() == 0).isTrue();
    List<String> items = new ArrayList<>();
    Slice item = new Slice();
    for (int i = 0; i < reader.size(); i++) {
      reader.item(i, item);
      items.add(item.toString());
    }
    return items;
  }

  @Test
  void flattensObjectsAndKeepsArraysAsText() {
    assertThat(
            scan(
                """
                 { "a": {"b": {"c": 1.50}, "gone": null, "d": "x y"}, "o": {},
                   "list": [1, "t w\\u00e9", {"k": null}], "on": true, "": {"": -0} }
                """))
        .containsExactly(
            "a.b.c=1.50", "a.d=x y", "list=[1,\"t w\\u00e9\",{\"k\":null}]", "on=true", ".=-0");
  }

  @Test
  void keepsPreservedKeysAsText() {
    assertThat(scan(new JsonScanner(List.of("a.b")), "{\"a\":{\"b\":{\"c\": 1},\"d\":{\"e\":2}}}"))
        .containsExactly("a.b={\"c\":1}", "a.d.e=2");
  }

  @Test
  void keepsAnObjectUnderAVeryLongNameAsText() {
    String name = "k".repeat(600);
    assertThat(scan("{\"" + name + "\":{\"a\":1}}")).containsExactly(name + "={\"a\":1}");
  }

  @Test
  void decodesEscapesAndKeepsBrokenOnes() {
    assertThat(scan("{\"\\u00fc\\t\":\"\\ud83c\\udf32 \\\" \\/ \\ud83c x \\q \\u12\"}"))
        .containsExactly("ü\t=🌲 \" / \\ud83c x \\q \\u12");
  }

  @Test
  void acceptsWhatLaxLoggersWrite() {
    assertThat(scan("{\"a\":NaN,\"b\":-Infinity,\"c\":007,\"d\":\"raw\ttab\"}"))
        .containsExactly("a=NaN", "b=-Infinity", "c=007", "d=raw\ttab");
  }

  @Test
  void namesTheFaultAndItsPlaceAndVisitsNothing() {
    assertThat(scan("plain")).containsExactly("NOT_AN_OBJECT@0");
    assertThat(scan("{\"a\":1")).containsExactly("CUT_OFF@6");
    assertThat(scan("{\"a\":\"x")).containsExactly("CUT_OFF@7");
    assertThat(scan("{\"a\":1,}")).containsExactly("NO_KEY@7");
    assertThat(scan("{\"a\" 1}")).containsExactly("NO_COLON@5");
    assertThat(scan("{\"a\":yes}")).containsExactly("NO_VALUE@5");
    assertThat(scan("{\"a\":[1}}")).containsExactly("NO_SEPARATOR@7");
    assertThat(scan("{\"a\":1} tail")).containsExactly("TRAILING_TEXT@8");
  }

  @Test
  void limitsDepthAndFields() {
    JsonScanner scanner = new JsonScanner(List.of(), 2, 2);
    assertThat(scan(scanner, "{\"a\":{\"b\":1},\"c\":[]}")).containsExactly("a.b=1", "c=[]");
    assertThat(scan(scanner, "{\"a\":{\"b\":{}}}")).containsExactly("TOO_DEEP@10");
    assertThat(scan(scanner, "{\"a\":[[]]}")).containsExactly("TOO_DEEP@6");
    assertThat(scan(scanner, "{\"a\":1,\"b\":2,\"c\":3}")).containsExactly("TOO_MANY_FIELDS@17");
  }

  @Test
  void readsTheItemsOfAnArray() {
    assertThat(items("[ 1.50 ,true,null,\"q\\\"\\u00e9\",{\"k\": [1, 2]},\"\"] "))
        .containsExactly("1.50", "true", "null", "q\"é", "{\"k\":[1,2]}", "");
    assertThat(List.of("[]", "[1,2", "[1,]", " [1]", "[1] 2", "{}", ""))
        .allSatisfy(text -> assertThat(items(text)).isEmpty());
  }
}
