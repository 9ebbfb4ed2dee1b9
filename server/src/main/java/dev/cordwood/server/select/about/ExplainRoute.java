package dev.cordwood.server.select.about;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.pipeline.StepProfile;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.rows.Pages;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import tools.jackson.core.JsonGenerator;

/** Shows how a query would run and, if asked to run it, what each step did. */
public final class ExplainRoute {
  private ExplainRoute() {}

  public static void answer(Search search) {
    Parameters parameters = search.parameters();
    boolean analyze = parameters.flag("analyze", false);
    QueryRequest written = analyze ? search.request() : search.requestAt(parameters.queryTime());
    RunningQuery query = search.prepare(written.withQuery(Pages.of(written.query(), parameters)));
    List<StepProfile> profiles = analyze ? query.analyze() : List.of();
    Duration elapsed = query.elapsed();
    search.replyObject(
        json -> {
          json.writeStringProperty("query", Printer.print(written.query()));
          json.writeStringProperty("plan", Printer.print(query.plan()));
          writeScope(query.plan(), json);
          json.writeArrayPropertyStart("steps");
          if (analyze) {
            profiles.forEach(profile -> writeProfile(profile, json));
            json.writeEndArray().writeNumberProperty("seconds", seconds(elapsed.toNanos()));
            writeCounters(query.counters(), json);
          } else {
            writeSteps(query.plan(), 0, json);
            json.writeEndArray();
          }
        });
  }

  private static void writeScope(Query plan, JsonGenerator json) {
    TimeRange times = ScanScope.timeRange(plan.filter());
    json.writeStringProperty("start", Rfc3339.format(times.min()));
    json.writeStringProperty("end", Rfc3339.format(times.max()));
    Set<FieldPattern> fields = new LinkedHashSet<>(Trees.fieldsRead(plan.filter()));
    fields.addAll(NeededFields.of(plan.pipes(), NeededFields.ALL).getFirst());
    json.writeArrayPropertyStart("fields_read");
    for (FieldPattern field :
        fields.contains(FieldPattern.ALL) ? Set.of(FieldPattern.ALL) : fields) {
      json.writeString(field.name() + (field.prefix() ? "*" : ""));
    }
    json.writeEndArray();
  }

  private static void writeSteps(Query plan, int depth, JsonGenerator json) {
    Trees.mapSubqueries(
        plan,
        subquery -> {
          writeSteps(subquery, depth + 1, json);
          return subquery;
        });
    startStep(depth, Printer.print(plan.filter()), json).writeEndObject();
    plan.pipes().forEach(pipe -> startStep(depth, Printer.print(pipe), json).writeEndObject());
  }

  private static void writeProfile(StepProfile profile, JsonGenerator json) {
    startStep(profile.depth(), profile.step(), json)
        .writeNumberProperty("rows", profile.rowsOut())
        .writeNumberProperty("seconds", seconds(profile.nanos()))
        .writeEndObject();
  }

  private static JsonGenerator startStep(int depth, String step, JsonGenerator json) {
    return json.writeStartObject()
        .writeNumberProperty("depth", depth)
        .writeStringProperty("step", step);
  }

  private static void writeCounters(ScanCounters counters, JsonGenerator json) {
    json.writeObjectPropertyStart("scan");
    for (ScanCounters.Counter counter : ScanCounters.Counter.values()) {
      json.writeNumberProperty(counter.name().toLowerCase(Locale.ROOT), counters.get(counter));
    }
    json.writeEndObject();
  }

  private static BigDecimal seconds(long nanos) {
    return BigDecimal.valueOf(nanos / 1000, 6);
  }
}
