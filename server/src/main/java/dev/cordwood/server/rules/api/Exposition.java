package dev.cordwood.server.rules.api;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.server.rules.config.PrometheusNames;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Series in the text that Prometheus scrapes. */
final class Exposition {
  static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private Exposition() {}

  /** Of series that several rules have, the first counts. */
  static String of(List<Sample> series) {
    Map<String, Map<Labels, Double>> metrics = new TreeMap<>();
    for (Sample sample : series) {
      metrics
          .computeIfAbsent(sample.labels().get(PrometheusNames.METRIC), _ -> new TreeMap<>())
          .putIfAbsent(sample.labels(), sample.value());
    }
    StringBuilder page = new StringBuilder();
    metrics.forEach(
        (name, values) -> {
          page.append("# TYPE ").append(name).append(" gauge\n");
          values.forEach(
              (labels, value) ->
                  page.append(name)
                      .append(braced(labels))
                      .append(' ')
                      .append(GoNumbers.plain(value))
                      .append('\n'));
        });
    return page.toString();
  }

  private static String braced(Labels labels) {
    StringJoiner pairs = new StringJoiner(",", "{", "}").setEmptyValue("");
    labels
        .asMap()
        .forEach(
            (name, value) -> {
              if (!name.equals(PrometheusNames.METRIC)) {
                pairs.add(
                    name
                        + "=\""
                        + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
                        + '"');
              }
            });
    return pairs.toString();
  }
}
