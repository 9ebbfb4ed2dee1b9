package dev.cordwood.server.select.about;

import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** Tells an editor where a query is wrong, or else what kind of answer it will give. */
public final class ParseRoute {
  private ParseRoute() {}

  public static void answer(Search search) {
    long now = search.parameters().now();
    try {
      Query query = search.requestAt(now).query();
      search.replyObject(json -> describe(query, now, json));
    } catch (QuerySyntaxException e) {
      search.replyObject(
          json ->
              json.writeObjectPropertyStart("error")
                  .writeStringProperty("reason", e.reason())
                  .writeNumberProperty("offset", e.offset())
                  .writeNumberProperty("length", e.length())
                  .writeEndObject());
    }
  }

  private static void describe(Query query, long now, JsonGenerator json) {
    json.writeStringProperty("now", Rfc3339.format(now));
    TimeRange times = ScanScope.timeRange(query.filter());
    if (times.min() != Long.MIN_VALUE) {
      json.writeStringProperty("start", Rfc3339.format(times.min()));
    }
    if (times.max() != Long.MAX_VALUE) {
      json.writeStringProperty("end", Rfc3339.format(times.max() + 1));
    }
    json.writeBooleanProperty(
        "keeps_times", query.pipes().stream().allMatch(ParseRoute::keepsTimes));
    for (Pipe pipe : query.pipes().reversed()) {
      List<String> keys = groupKeys(pipe);
      if (keys != null) {
        json.writeArrayPropertyStart("grouped_by");
        keys.forEach(json::writeString);
        json.writeEndArray();
        break;
      }
    }
  }

  private static boolean keepsTimes(Pipe pipe) {
    return PipeTraits.isRowwise(pipe)
        && !(pipe instanceof Pipe.Sample)
        && !PipeTraits.mayChange(pipe, Fields.TIME);
  }

  private static @Nullable List<String> groupKeys(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Stats stats -> stats.by().stream().map(GroupKey::field).toList();
      case Pipe.Top top -> top.by();
      default -> null;
    };
  }
}
