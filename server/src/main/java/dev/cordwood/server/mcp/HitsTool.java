package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * {@code hits_over_time}. Buckets start at multiples of the step, and count only within the range.
 */
final class HitsTool {
  private static final int BYTES_A_COUNT = 96;

  private final Call call;
  private final String field;
  private final Map<Long, Map<String, Long>> hitsByTime = new HashMap<>();
  private final Map<String, Long> hitsByValue = new HashMap<>();

  private HitsTool(Call call) {
    this.call = call;
    field = call.inputs().text("field");
  }

  static void run(Call call) {
    new HitsTool(call).answer();
  }

  private void answer() {
    if (field.equals(Fields.TIME)) {
      throw call.inputs().expected("field", "another field than the time");
    }
    QueryRequest request = call.request(call.logs());
    TimeRange times = closed(request);
    long step = StepSizes.choose(call, times);
    count(request, step);
    long total = hitsByValue.values().stream().mapToLong(Long::longValue).sum();
    call.answer().json.put("total", total);
    call.noteIfEmpty(total == 0);

    // A pipe such as time_add can move logs out of the range.
    SortedSet<Long> starts = new TreeSet<>(hitsByTime.keySet());
    for (long bucket = Math.max(Math.floorDiv(times.min(), step), Long.MIN_VALUE / step);
        total > 0 && bucket <= Math.floorDiv(times.max(), step);
        bucket++) {
      starts.add(bucket * step);
    }
    List<String> values = field.isEmpty() ? List.of() : thatFit(commonest(), starts);
    Listing buckets = call.answer().list("buckets", starts.size());
    starts.forEach(start -> buckets.add(bucket -> describe(start, values, bucket)));
    if (total > 0
        && (Math.floorMod(times.min(), step) != 0
            || Math.floorMod(times.max(), step) != step - 1)) {
      call.answer()
          .note(
              "The first and last buckets may reach beyond the range, and count only the part within it.");
    }
  }

  /** A query's own range may be open: then it lasts from its first log, or until now. */
  private TimeRange closed(QueryRequest request) {
    TimeRange read = Call.timesRead(request.query(), request.times());
    long last = read.max() == Long.MAX_VALUE ? Math.max(read.min(), call.now()) : read.max();
    AtomicLong first = new AtomicLong(read.min() == Long.MIN_VALUE ? last : read.min());
    if (read.min() == Long.MIN_VALUE) {
      Pipe oldest = Pipe.Sort.by(new SortKey(Fields.TIME, false)).withPage(0, 1);
      call.search()
          .forEachRow(
              request.withQuery(request.query().then(oldest)),
              (batch, row) -> {
                long time = RowTimes.of(batch, row);
                first.set(time == Timestamps.INVALID ? last : Math.min(time, last));
              });
    }
    return new TimeRange(first.get(), last);
  }

  private void count(QueryRequest request, long step) {
    List<GroupKey> keys =
        new ArrayList<>(
            List.of(new GroupKey(Fields.TIME, new Bucket.Step(Numeral.of(step), Numeral.of(0L)))));
    if (!field.isEmpty()) {
      keys.add(GroupKey.of(field));
    }
    String hits = field + "_hits";
    Pipe stats =
        new Pipe.Stats(
            keys, List.of(Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), hits)));
    call.search()
        .forEachRow(
            request.withQuery(request.query().then(stats)),
            (batch, row) -> {
              long time = RowTimes.of(batch, row);
              if (time != Timestamps.INVALID) {
                String value = field.isEmpty() ? "" : batch.column(field).string(row);
                long count = Long.parseLong(batch.column(hits).string(row));
                call.search().keep(value);
                call.search().keep(BYTES_A_COUNT);
                hitsByTime
                    .computeIfAbsent(time, _ -> new HashMap<>())
                    .merge(value, count, Long::sum);
                hitsByValue.merge(value, count, Long::sum);
              }
            });
  }

  /** The rarest values give way, since a list cut at its end would lack the newest buckets. */
  private List<String> thatFit(List<String> values, SortedSet<Long> starts) {
    int kept = values.size();
    while (kept > 0 && !fit(values.subList(0, kept), starts)) {
      kept--;
    }
    if (kept < hitsByValue.size()) {
      call.answer()
          .noteCut(
              "\"by_value\" has only the %d commonest of %d values; \"hits\" counts them all.%s"
                  .formatted(
                      kept,
                      hitsByValue.size(),
                      kept < values.size() ? " A longer step leaves room for more." : ""));
    }
    return values.subList(0, kept);
  }

  private boolean fit(List<String> values, SortedSet<Long> starts) {
    int bytes = 0;
    for (long start : starts) {
      ObjectNode bucket = JsonNodeFactory.instance.objectNode();
      describe(start, values, bucket);
      bytes += Listing.bytesOf(bucket);
      if (bytes > Answer.MOST_BYTES) {
        return false;
      }
    }
    return true;
  }

  private List<String> commonest() {
    return hitsByValue.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(call.inputs().count("limit"))
        .map(Map.Entry::getKey)
        .toList();
  }

  private void describe(long start, List<String> values, ObjectNode bucket) {
    Map<String, Long> hits = hitsByTime.getOrDefault(start, Map.of());
    bucket
        .put("time", Rfc3339.format(start))
        .put("hits", hits.values().stream().mapToLong(Long::longValue).sum());
    for (String value : values) {
      Long count = hits.get(value);
      if (count != null) {
        // Long values may be cut to the same text.
        ObjectNode byValue = bucket.withObjectProperty("by_value");
        String shown = call.answer().value(value, Integer.MAX_VALUE);
        byValue.put(shown, byValue.path(shown).asLong(0) + count);
      }
    }
  }
}
