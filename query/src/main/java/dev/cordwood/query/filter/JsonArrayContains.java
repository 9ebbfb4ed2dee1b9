package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Text;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** {@code json_array_contains_any(...)}. Numbers count as they are spelt; nested values do not. */
final class JsonArrayContains implements ValueTest {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_ZEROS_FOR_NUMBERS)
          .build();

  private final Set<String> wanted;

  JsonArrayContains(List<Text> values) {
    wanted = values.stream().map(Text::toString).collect(Collectors.toSet());
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    if (!opensArray(bytes, from, to)) {
      return false;
    }
    try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), bytes, from, to - from)) {
      parser.nextToken();
      boolean found = false;
      for (JsonToken item = parser.nextToken();
          item != JsonToken.END_ARRAY;
          item = parser.nextToken()) {
        found = found || (item.isScalarValue() && wanted.contains(parser.getString()));
        parser.skipChildren();
      }
      return found && parser.nextToken() == null;
    } catch (JacksonException _) {
      return false;
    }
  }

  private static boolean opensArray(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && Character.isWhitespace(bytes[at])) {
      at++;
    }
    return at < to && bytes[at] == '[';
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public List<Clue> clues() {
    // A string may be spelt with escapes.
    return Clue.anyOf(
        Stream.concat(wanted.stream(), Stream.of("\\"))
            .map(text -> Needle.open(text.getBytes(UTF_8)))
            .toList());
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return opensArray(bytes, from, to) ? Verdict.SOME : Verdict.NONE;
  }
}
