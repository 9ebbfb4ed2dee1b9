package dev.cordwood.server.mcp;

import java.util.List;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** One argument of a tool. */
sealed interface Input {
  String name();

  /** Its JSON Schema. */
  ObjectNode schema();

  /** One that is left out is empty. */
  record Words(String name, boolean required, String help) implements Input {
    @Override
    public ObjectNode schema() {
      return typed("string", help);
    }
  }

  record Choice(String name, List<String> choices, String help) implements Input {
    @Override
    public ObjectNode schema() {
      ObjectNode schema = typed("string", help);
      choices.forEach(schema.putArray("enum")::add);
      return schema;
    }
  }

  record Count(String name, int least, int usual, int most, String help) implements Input {
    @Override
    public ObjectNode schema() {
      return typed("integer", help)
          .put("minimum", least)
          .put("maximum", most)
          .put("default", usual);
    }
  }

  private static ObjectNode typed(String type, String help) {
    return JsonNodeFactory.instance.objectNode().put("type", type).put("description", help);
  }
}
