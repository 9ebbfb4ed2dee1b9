package dev.cordwood.query.json;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** The plain twin of the scanner and the array reader. It throws for text that is not JSON. */
final class JacksonTwin {
  private static final JsonFactory JSON = new JsonFactory();
  private static final Pattern STRING_OR_SPACE =
      Pattern.compile("(?s)(\"(?:[^\"\\\\]|\\\\.)*+\")|\\s");

  private JacksonTwin() {}

  static List<String> fields(String json) {
    try (JsonParser parser = open(json, JsonToken.START_OBJECT)) {
      List<String> fields = new ArrayList<>();
      flatten(json, parser, "", fields);
      expect(parser, null);
      return fields;
    }
  }

  static List<String> items(String json) {
    try (JsonParser parser = open(json, JsonToken.START_ARRAY)) {
      List<String> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(json, parser));
      }
      expect(parser, null);
      return items;
    }
  }

  private static JsonParser open(String json, JsonToken first) {
    JsonParser parser = JSON.createParser(ObjectReadContext.empty(), json.toCharArray());
    expect(parser, first);
    return parser;
  }

  private static void expect(JsonParser parser, JsonToken token) {
    if (parser.nextToken() != token) {
      throw new IllegalArgumentException("expected " + token);
    }
  }

  private static void flatten(String json, JsonParser parser, String prefix, List<String> fields) {
    for (String key = parser.nextName(); key != null; key = parser.nextName()) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT) {
        flatten(json, parser, prefix + key + ".", fields);
      } else if (token != JsonToken.VALUE_NULL) {
        fields.add(prefix + key + "=" + value(json, parser));
      }
    }
  }

  private static String value(String json, JsonParser parser) {
    if (!parser.currentToken().isStructStart()) {
      return parser.getString();
    }
    int from = (int) parser.currentTokenLocation().getCharOffset();
    int to = (int) parser.skipChildren().currentLocation().getCharOffset();
    return STRING_OR_SPACE.matcher(json.substring(from, to)).replaceAll("$1");
  }
}
