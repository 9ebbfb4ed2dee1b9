package dev.cordwood.server.recorded;

import static dev.cordwood.server.recorded.RecordedCase.JSON;

import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Puts replies in the form of the recorded answers, and compares the two. */
final class Answers {
  private static final Pattern LONG_FLOAT = Pattern.compile("-?\\d+\\.\\d{8,}");

  private Answers() {}

  static ObjectNode of(RecordedCase question, HttpResponse<String> reply) {
    ObjectNode answer = JSON.createObjectNode();
    int status = reply.statusCode();
    String body = reply.body();
    boolean refused = status / 100 == 4 && status != 404 && status != 405 && !body.isBlank();
    if (refused && question.json().get("expect").has("refused")) {
      return answer.put("refused", true);
    }
    if (status != 200) {
      return answer.put("status", status).put("text", body);
    }
    try {
      return question.json().has("text") ? answer.put("text", body) : parse(question, body);
    } catch (JacksonException _) {
      return answer.put("broken", body);
    }
  }

  /** Equality, but for the last digits of long floats, which depend on the order of additions. */
  static boolean same(JsonNode a, JsonNode b) {
    if (a.isObject() && b.isObject()) {
      return a.size() == b.size()
          && a.propertyStream().allMatch(each -> same(each.getValue(), b.path(each.getKey())));
    }
    if (a.isArray() && b.isArray()) {
      return a.size() == b.size()
          && IntStream.range(0, a.size()).allMatch(i -> same(a.get(i), b.get(i)));
    }
    if (a.isNumber() && b.isNumber()) {
      return a.decimalValue().compareTo(b.decimalValue()) == 0;
    }
    return a.equals(b) || (a.isString() && b.isString() && close(a.asString(), b.asString()));
  }

  private static boolean close(String a, String b) {
    if (!LONG_FLOAT.matcher(a).matches() && !LONG_FLOAT.matcher(b).matches()) {
      return false;
    }
    try {
      double first = Double.parseDouble(a);
      return Math.abs(first - Double.parseDouble(b)) <= 1e-9 * Math.abs(first);
    } catch (NumberFormatException _) {
      return false;
    }
  }

  private static ObjectNode parse(RecordedCase question, String body) {
    ObjectNode answer = JSON.createObjectNode();
    if (!List.of(RecordedCase.ROWS_PATH, "/select/sql/query").contains(question.path())) {
      return answer.set("json", canonical(question, JSON.readTree(body)));
    }
    ArrayNode lines = JSON.createArrayNode();
    body.lines().forEach(line -> lines.add(JSON.readTree(line)));
    JsonNode rows = canonical(question, lines);
    if (rows.isEmpty() || !rows.valueStream().allMatch(row -> row.size() == 1 && row.has("id"))) {
      return answer.set("rows", rows);
    }
    return answer.put(
        "ids",
        rows.valueStream().map(row -> row.get("id").asString()).collect(Collectors.joining(" ")));
  }

  /** Drops ignored keys, masks stream ids, and sorts what has no order. */
  static JsonNode canonical(RecordedCase question, JsonNode value) {
    if (value.isObject()) {
      Map<String, JsonNode> members = new TreeMap<>();
      value.forEachEntry((key, member) -> members.put(key, canonical(question, member)));
      question.json().path("ignore").forEach(key -> members.remove(key.asString()));
      members.replace("_stream_id", JSON.stringNode("<id>"));
      return JSON.createObjectNode().setAll(members);
    }
    if (!value.isArray()) {
      return value;
    }
    List<JsonNode> items = new ArrayList<>();
    value.forEach(item -> items.add(canonical(question, item)));
    if (!question.json().path("ordered").asBoolean()
        && items.stream().allMatch(JsonNode::isObject)) {
      items.sort(Comparator.comparing(JsonNode::toString));
    }
    return JSON.createArrayNode().addAll(items);
  }
}
