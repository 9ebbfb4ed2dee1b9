package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** {@code row_context}. Logs of the very same time have no order, so they are listed together. */
final class ContextTool {
  private static final int MOST_AT_ONE_TIME = 20;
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
    read(list("before", before), new TimeRange(times.min(), Saturated.add(time, -1)), true, before)
        .reverse();
    if (read(list("at", MOST_AT_ONE_TIME), new TimeRange(time, time), false, MOST_AT_ONE_TIME + 1)
        .isEmpty()) {
      call.answer()
          .note(
              "The stream has no log at exactly this time. Copy _time and _stream_id from a row of query_logs.");
    }
    int after = call.inputs().count("after");
    read(list("after", after), new TimeRange(Saturated.add(time, 1), times.max()), false, after);
  }

  private Listing list(String name, int limit) {
    return call.answer().list(name, limit, Answer.MOST_BYTES / 3);
  }

  /** The nearest come first, so that what does not fit is the farthest. */
  private Listing read(Listing rows, TimeRange times, boolean backwards, int limit) {
    if (limit > 0) {
      Query nearest =
          Query.of(stream, Pipe.Sort.by(new SortKey(Fields.TIME, backwards)).withPage(0, limit));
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
