package dev.cordwood.server.loki;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.logql.metric.Metrics;
import dev.cordwood.query.value.Durations;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonGenerator;

/** Replies with Prometheus's scalars, vectors and matrices. */
final class SeriesJson {
  private SeriesJson() {}

  static void replyScalar(LokiSearch search, long time, double value) {
    search.replyResult("scalar", json -> write(time, value, json.writeName("result")));
  }

  static void replyVector(
      LokiSearch search, long time, List<Map.Entry<Map<String, String>, Double>> samples) {
    search.replyResult(
        "vector",
        json -> {
          json.writeArrayPropertyStart("result");
          samples.forEach(
              each ->
                  write(time, each.getValue(), start(each.getKey(), json).writeName("value"))
                      .writeEndObject());
          json.writeEndArray();
        });
  }

  static void replyMatrix(
      LokiSearch search, List<Map.Entry<Map<String, String>, List<Metrics.Point>>> series) {
    search.replyResult(
        "matrix",
        json -> {
          json.writeArrayPropertyStart("result");
          for (Map.Entry<Map<String, String>, List<Metrics.Point>> each : series) {
            start(each.getKey(), json).writeArrayPropertyStart("values");
            each.getValue().forEach(point -> write(point.time(), point.value(), json));
            json.writeEndArray().writeEndObject();
          }
          json.writeEndArray();
        });
  }

  private static JsonGenerator start(Map<String, String> labels, JsonGenerator json) {
    return StreamsJson.writeLabels(labels, json.writeStartObject().writeName("metric"));
  }

  /** Clients read a time as milliseconds. */
  private static JsonGenerator write(long time, double value, JsonGenerator json) {
    long millis = Math.floorDiv(time, Durations.MILLISECOND);
    json.writeStartArray();
    if (millis % 1000 == 0) {
      json.writeNumber(millis / 1000);
    } else {
      json.writeNumber(BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString());
    }
    return json.writeString(GoNumbers.plain(value)).writeEndArray();
  }
}
