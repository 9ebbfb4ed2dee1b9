package dev.cordwood.query.template;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;

/** Reads JSON into a template's values. Every number is a float. */
final class JsonValues {
  /** A map in which a missing key reads as nil, not as "". */
  static final class JsonObject extends TreeMap<String, Object> {
    private static final long serialVersionUID = 1;
  }

  private static final int MAX_DEPTH = 100;
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES).build();

  private JsonValues() {}

  /** Nil if the text is not one JSON value. */
  static Object read(String text, Rendering rendering) {
    try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
      Object value = parser.nextToken() == null ? Nil.VALUE : value(parser, rendering, 0);
      return parser.nextToken() == null ? value : Nil.VALUE;
    } catch (JacksonException e) {
      return Nil.VALUE;
    }
  }

  private static Object value(JsonParser parser, Rendering rendering, int depth) {
    rendering.step();
    if (depth > MAX_DEPTH) {
      throw new TemplateException("the JSON has more than " + MAX_DEPTH + " levels of nesting");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        JsonObject object = new JsonObject();
        while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
          String name = parser.currentName();
          parser.nextToken();
          object.put(name, value(parser, rendering, depth + 1));
        }
        yield object;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(parser, rendering, depth + 1));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getString();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> Nil.VALUE;
    };
  }
}
