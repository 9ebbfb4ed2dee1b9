package dev.cordwood.server.select.series;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.series.StatsSamples.Sample;
import dev.cordwood.storage.block.Fields;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;

/** The results of a stats pipe as Prometheus gives a vector or a matrix. */
public final class StatsRoutes {

  private record Point(long time, String value) {}

  private StatsRoutes() {}

  /** Refuses as Prometheus does, which is the only form that Grafana shows here. */
  public static Handler refusingInJson(Handler handler) {
    return exchange -> {
      try {
        handler.handle(exchange);
      } catch (HttpError e) {
        if (e.status() != 400 || exchange.isStarted()) {
          throw e;
        }
        JsonReplies.send(
            exchange.status(422),
            json ->
                json.writeStartObject()
                    .writeStringProperty("status", "error")
                    .writeStringProperty("errorType", "422")
                    .writeStringProperty("error", e.getMessage())
                    .writeEndObject());
      }
    };
  }

  public static void answerInstant(Search search) {
    QueryRequest request = search.request();
    StatsSamples reader = StatsSamples.of(request.query());
    List<Sample> samples = new ArrayList<>();
    search.forEachRow(
        request,
        (batch, row) -> {
          for (Sample sample : reader.inRow(batch, row)) {
            sample.labels().forEach(search::keep);
            search.keep(sample.value());
            samples.add(sample);
          }
        });
    long time = search.parameters().queryTime();
    reply(
        search,
        "vector",
        json -> {
          for (Sample sample : samples) {
            startSeries(sample.labels(), json).writeName("value");
            write(new Point(time, sample.value()), json).writeEndObject();
          }
        });
  }

  public static void answerRange(Search search) {
    QueryRequest request = search.request();
    Steps steps = Steps.of(search.parameters());
    Query query = StepwiseStats.of(request.query(), steps);
    Map<String, StatsShape.Role> roles = StatsShape.of(query);
    roles.remove(Fields.TIME);
    StatsSamples reader = new StatsSamples(roles);
    Map<List<String>, List<Point>> series = new TreeMap<>(Labels.ORDER);
    search.forEachRow(
        request.withQuery(query).withTimes(steps.widen(request.times())),
        (batch, row) -> {
          long time = RowTimes.of(batch, row);
          if (time == Timestamps.INVALID) {
            return;
          }
          for (Sample sample : reader.inRow(batch, row)) {
            search.keep(sample.value());
            series
                .computeIfAbsent(
                    sample.labels(),
                    labels -> {
                      labels.forEach(search::keep);
                      return new ArrayList<>();
                    })
                .add(new Point(time, sample.value()));
          }
        });
    reply(
        search,
        "matrix",
        json ->
            series.forEach(
                (labels, points) -> {
                  startSeries(labels, json).writeArrayPropertyStart("values");
                  points.sort(Comparator.comparingLong(Point::time));
                  points.forEach(point -> write(point, json));
                  json.writeEndArray().writeEndObject();
                }));
  }

  private static void reply(Search search, String type, Consumer<JsonGenerator> results) {
    search.replyObject(
        json -> {
          json.writeStringProperty("status", "success").writeObjectPropertyStart("data");
          json.writeStringProperty("resultType", type).writeArrayPropertyStart("result");
          results.accept(json);
          json.writeEndArray().writeEndObject();
        });
  }

  private static JsonGenerator startSeries(List<String> labels, JsonGenerator json) {
    json.writeStartObject().writeObjectPropertyStart("metric");
    for (int i = 0; i < labels.size(); i += 2) {
      json.writeStringProperty(labels.get(i), labels.get(i + 1));
    }
    return json.writeEndObject();
  }

  /** Readers take the seconds as a double, which resolves about a microsecond. */
  private static JsonGenerator write(Point point, JsonGenerator json) {
    BigDecimal seconds = BigDecimal.valueOf(BigDecimal.valueOf(point.time, 9).doubleValue());
    return json.writeStartArray()
        .writeNumber(seconds.stripTrailingZeros().toPlainString())
        .writeString(point.value)
        .writeEndArray();
  }
}
