package dev.cordwood.server.select.values;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Gives the most frequent values of each field. */
public final class FacetsRoute {
  private record Facet(String value, long hits) {}

  private FacetsRoute() {}

  public static void answer(Search search) {
    QueryRequest request = search.request();
    Map<String, List<Facet>> fields = new TreeMap<>();
    search.forEachRow(
        request.withQuery(request.query().then(pipe(search.parameters()))),
        (batch, row) -> {
          String value = batch.column("field_value").string(row);
          search.keep(value);
          fields
              .computeIfAbsent(batch.column("field_name").string(row), _ -> new ArrayList<>())
              .add(new Facet(value, Long.parseLong(batch.column("hits").string(row))));
        });
    search.replyObject(
        json -> {
          json.writeArrayPropertyStart("facets");
          fields.forEach(
              (name, facets) -> {
                json.writeStartObject().writeStringProperty("field_name", name);
                json.writeArrayPropertyStart("values");
                for (Facet facet : facets) {
                  json.writeStartObject().writeStringProperty("field_value", facet.value);
                  json.writeNumberProperty("hits", facet.hits).writeEndObject();
                }
                json.writeEndArray().writeEndObject();
              });
          json.writeEndArray();
        });
  }

  private static Pipe pipe(Parameters parameters) {
    Pipe.Facets defaults = Pipe.Facets.DEFAULT;
    // Unlike the other switches, this one takes any word, as it does in VictoriaLogs.
    String keep = parameters.text("keep_const_fields").toLowerCase(Locale.ROOT);
    return new Pipe.Facets(
        parameters.limit("limit", defaults.limit()),
        parameters.limit("max_values_per_field", defaults.maxValuesPerField()),
        parameters.limit("max_value_len", defaults.maxValueLength()),
        !Set.of("", "0", "f", "false", "no").contains(keep));
  }
}
