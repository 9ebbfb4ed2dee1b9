package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** {@code row_context}. Logs of the very same time have no order, so they are listed together. */
final class ContextTool {
  private static final int LEAST_AT_ONE_TIME = 20;
  private static final Pattern STREAM_ID = Pattern.compile("\\p{XDigit}{48}");

  private final Call call;
  private final boolean byId;
  private final Filter stream;

  private ContextTool(Call call) {
    this.call = call;
    String text = call.search().queryText(call.inputs().text("stream")).strip();
    byId = STREAM_ID.matcher(text).matches();
    stream =
        byId
            ? Filter.on(
                Fields.STREAM_ID, new Condition.In(Values.of(text.toLowerCase(Locale.ROOT))))
            : selector(text);
  }

  static void run(Call call) {
    new ContextTool(call).answer();
  }

  private Filter selector(String text) {
    try {
      if (LogsQl.parseFilter(text, call.now(), ZoneOffset.UTC) instanceof Filter.Streams streams) {
        return streams;
      }
    } catch (QuerySyntaxException _) {
      // It is refused like any other filter.
    }
    throw call.inputs()
        .expected("stream", "a row's _stream_id, or a stream selector such as {app=\"web\"}");
  }

  private void answer() {
    long time = call.time("time", call.now());
    long window = call.duration("window", Durations.HOUR);
    TimeRange times = new TimeRange(Saturated.add(time, -window), Saturated.add(time, window - 1));
    call.answer().range(times);
    int before = call.inputs().count("before");
    int after = call.inputs().count("after");
    read("before", new TimeRange(times.min(), Saturated.add(time, -1)), true, before, before)
        .reverse();
    // Where times are coarse, the neighbours that were asked for are among these.
    int tied = Math.max(LEAST_AT_ONE_TIME, before + 1 + after);
    if (read("at", new TimeRange(time, time), false, tied, tied + 1).isEmpty()) {
      call.answer()
          .note(
              "The stream has no log at exactly this time. Copy _time and _stream_id from a row of query_logs.");
    }
    read("after", new TimeRange(Saturated.add(time, 1), times.max()), false, after, after);
  }

  /** This tool can neither page nor leave out fields, so the rest is for another to give. */
  private String remedy(TimeRange times, boolean backwards) {
    return "For more, give query_logs: %s _time:[%s, %s) | sort by (_time%s) | fields _time, _msg"
        .formatted(
            Printer.print(stream),
            Rfc3339.format(times.min()),
            Rfc3339.format(Saturated.add(times.max(), 1)),
            backwards ? " desc" : "");
  }

  /** The nearest come first, so that what does not fit is the farthest. */
  private Listing read(String name, TimeRange times, boolean backwards, int limit, int toRead) {
    Listing rows =
        call.answer().list(name, limit, Answer.MOST_BYTES / 3).withRemedy(remedy(times, backwards));
    if (toRead > 0) {
      Query nearest =
          Query.of(stream, Pipe.Sort.by(new SortKey(Fields.TIME, backwards)).withPage(0, toRead));
      QueryRequest request = call.search().requestFor(nearest, times);
      call.search().checkTimeRange(request);
      call.search()
          .forEachRow(
              request,
              (batch, row) -> {
                SortedSet<String> fields = new TreeSet<>(batch.fieldNames());
                if (byId) {
                  fields.removeAll(Set.of(Fields.STREAM, Fields.STREAM_ID));
                }
                rows.addRow(batch, row, fields);
              });
    }
    return rows;
  }
}
