package dev.cordwood.server.select.series;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** Reads the rows of a stats query as samples of series. */
public final class StatsSamples {
  /** The label that tells which of a row's metrics a sample is. */
  public static final String NAME = "__name__";

  /** The labels are names and values in turn. */
  public record Sample(List<String> labels, String value) {}

  private final Map<String, StatsShape.Role> roles;

  StatsSamples(Map<String, StatsShape.Role> roles) {
    this.roles = roles;
  }

  /** Throws an HttpError if the query's rows are no labels and metrics. */
  public static StatsSamples of(Query query) {
    return new StatsSamples(StatsShape.of(query));
  }

  public List<Sample> inRow(Batch batch, int row) {
    List<String> labels = new ArrayList<>();
    Map<String, String> metrics = new LinkedHashMap<>();
    roles.forEach(
        (field, role) -> {
          String value = batch.column(field).string(row);
          if (role == StatsShape.Role.METRIC) {
            metrics.put(field, value);
          } else if (!field.equals(NAME) && (role == StatsShape.Role.LABEL || !value.isEmpty())) {
            labels.addAll(List.of(field, value));
          }
        });
    List<Sample> samples = new ArrayList<>();
    metrics.forEach(
        (name, value) -> {
          List<Map.Entry<String, String>> buckets = buckets(value);
          if (buckets == null) {
            samples.add(new Sample(named(name, labels), value));
            return;
          }
          for (Map.Entry<String, String> bucket : buckets) {
            List<String> ranged = named(name + "_bucket", labels);
            ranged.addAll(List.of("vmrange", bucket.getKey()));
            samples.add(new Sample(ranged, bucket.getValue()));
          }
        });
    return samples;
  }

  /** The ranges and hits in the result of {@code histogram()}, or null for any other value. */
  private static @Nullable List<Map.Entry<String, String>> buckets(String value) {
    if (!value.equals("[]") && !value.startsWith("[{\"vmrange\":")) {
      return null;
    }
    try {
      return JsonMapper.shared()
          .readTree(value)
          .valueStream()
          .map(
              each ->
                  Map.entry(each.required("vmrange").asString(), each.required("hits").asString()))
          .toList();
    } catch (JacksonException _) {
      return null;
    }
  }

  private static List<String> named(String name, List<String> labels) {
    List<String> all = new ArrayList<>(List.of(NAME, name));
    all.addAll(labels);
    return all;
  }
}
