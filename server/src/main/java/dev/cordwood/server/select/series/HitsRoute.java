package dev.cordwood.server.select.series;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;

/** Counts rows by time and by some fields. */
public final class HitsRoute {
  private static final int MOST_BUCKETS = 1_000_000;
  private static final int MOST_POINTS = 10_000_000;
  private static final int BYTES_A_POINT = 96;

  /** The values of the fields, or none for the sum of the groups beyond the limit. */
  private static final class Group {
    final List<String> values;
    final NavigableMap<Long, Long> hits = new TreeMap<>();
    long total;

    Group(List<String> values) {
      this.values = values;
    }

    void add(long time, long count) {
      hits.merge(time, count, Long::sum);
      total += count;
    }
  }

  private final Search search;
  private final Steps steps;
  private final List<String> fields;
  private final Map<List<String>, Group> groups = new HashMap<>();

  private HitsRoute(Search search) {
    this.search = search;
    steps = Steps.of(search.parameters());
    fields =
        search.parameters().arguments().all("field").stream()
            .map(name -> FieldPattern.of(name).name())
            .filter(name -> !name.equals(Fields.TIME))
            .distinct()
            .toList();
  }

  public static void answer(Search search) {
    QueryRequest request = search.request();
    new HitsRoute(search).answer(request);
  }

  private void answer(QueryRequest request) {
    long limit = search.parameters().limit("fields_limit", Pipe.NO_LIMIT);
    TimeRange range = steps.widen(request.times());
    if (range.min() != Long.MIN_VALUE && range.max() != Long.MAX_VALUE) {
      checkSize(range.min(), range.max(), 1);
    }
    count(request.withTimes(range));
    List<Group> shown = largest(limit);
    long first = range.min();
    long last = range.max();
    if (first == Long.MIN_VALUE) {
      first = shown.stream().mapToLong(group -> group.hits.firstKey()).min().orElse(0);
    }
    if (last == Long.MAX_VALUE) {
      last = shown.stream().mapToLong(group -> group.hits.lastKey()).max().orElse(first);
    }
    long[] times = shown.isEmpty() ? new long[0] : buckets(first, last, shown.size());
    search.replyObject(
        json -> {
          json.writeArrayPropertyStart("hits");
          shown.forEach(group -> write(group, times, json));
          json.writeEndArray();
        });
  }

  private void count(QueryRequest request) {
    String hits = new Pipe.Uniq(fields, Text.EMPTY, true, Pipe.NO_LIMIT).hitsField();
    Pipe stats =
        new Pipe.Stats(
            Stream.concat(Stream.of(steps.key()), fields.stream().map(GroupKey::of)).toList(),
            List.of(Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), hits)));
    search.forEachRow(
        request.withQuery(whileTimed(request.query()).then(stats)),
        (batch, row) -> {
          long time = RowTimes.of(batch, row);
          if (time != Timestamps.INVALID) {
            search.keep(BYTES_A_POINT);
            List<String> values =
                fields.stream().map(name -> batch.column(name).string(row)).toList();
            groups
                .computeIfAbsent(values, this::newGroup)
                .add(time, Long.parseLong(batch.column(hits).string(row)));
          }
        });
  }

  private Group newGroup(List<String> values) {
    values.forEach(search::keep);
    return new Group(values);
  }

  /** The query up to the first pipe after which its rows are no longer logs with times. */
  public static Query whileTimed(Query query) {
    List<Pipe> pipes = new ArrayList<>();
    for (Pipe pipe : query.pipes()) {
      if (pipe instanceof Pipe.Union(RowSource.Subquery(Query other))) {
        pipes.add(new Pipe.Union(new RowSource.Subquery(whileTimed(other))));
      } else if (pipe instanceof Pipe.Join
          || pipe instanceof Pipe.Union
          || (RowTimes.areKept(pipe) && !(pipe instanceof Pipe.Sample))) {
        pipes.add(pipe);
      } else {
        break;
      }
    }
    return query.withPipes(pipes);
  }

  /** The groups by their values, and last the sum of those that the limit leaves out. */
  private List<Group> largest(long limit) {
    Comparator<Group> byValues = Comparator.comparing(group -> group.values, Labels.ORDER);
    List<Group> shown = new ArrayList<>(groups.values());
    shown.sort(byValues);
    if (shown.size() <= limit) {
      return shown;
    }
    shown.sort(Comparator.comparingLong(group -> -group.total));
    List<Group> beyond = shown.subList((int) limit, shown.size());
    Group rest = new Group(List.of());
    beyond.forEach(group -> group.hits.forEach(rest::add));
    beyond.clear();
    shown.sort(byValues);
    shown.add(rest);
    return shown;
  }

  private long[] buckets(long first, long last, int groupCount) {
    checkSize(first, last, groupCount);
    long count = last < first ? 0 : Long.divideUnsigned(last - first, steps.size()) + 1;
    search.keep(Long.BYTES * count);
    return LongStream.range(0, count).map(index -> first + index * steps.size()).toArray();
  }

  private void checkSize(long first, long last, int groupCount) {
    double buckets = steps.count(first, last);
    if (buckets > MOST_BUCKETS) {
      throw new HttpError(
          400,
          "a step of %s makes %.0f buckets, and the most is %d; raise step or narrow the range"
              .formatted(Durations.format(steps.size()), buckets, MOST_BUCKETS));
    }
    if (buckets * groupCount > MOST_POINTS) {
      throw new HttpError(
          400,
          "%d groups of %.0f buckets are more than %d points; raise step or set fields_limit"
              .formatted(groupCount, buckets, MOST_POINTS));
    }
  }

  private void write(Group group, long[] times, JsonGenerator json) {
    search.checkCancelled();
    json.writeStartObject().writeObjectPropertyStart("fields");
    for (int i = 0; i < group.values.size(); i++) {
      json.writeStringProperty(fields.get(i), group.values.get(i));
    }
    json.writeEndObject().writeArrayPropertyStart("timestamps");
    // A pipe such as time_add can move rows out of the range.
    long[] all =
        LongStream.concat(
                Arrays.stream(times),
                group.hits.keySet().stream()
                    .mapToLong(time -> time)
                    .filter(time -> Arrays.binarySearch(times, time) < 0))
            .sorted()
            .toArray();
    for (long time : all) {
      json.writeString(Rfc3339.format(time));
    }
    json.writeEndArray().writeArrayPropertyStart("values");
    for (long time : all) {
      json.writeNumber(group.hits.getOrDefault(time, 0L));
    }
    json.writeEndArray().writeNumberProperty("total", group.total).writeEndObject();
  }
}
