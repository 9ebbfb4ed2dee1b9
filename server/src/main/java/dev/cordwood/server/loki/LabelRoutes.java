package dev.cordwood.server.loki;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.label.ServiceNames;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.plan.LogPlans;
import dev.cordwood.query.logql.syntax.LogQl;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Text;
import dev.cordwood.server.http.Arguments;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The routes that list streams and their labels. */
final class LabelRoutes {
  private static final long USUAL_SPAN = 6 * Durations.HOUR;

  private LabelRoutes() {}

  static void names(LokiSearch search) {
    SortedSet<String> names = new TreeSet<>();
    eachStream(
        search,
        selected(search),
        false,
        labels -> labels.keySet().forEach(name -> add(search, name, names)));
    replyList(search, names);
  }

  static void values(LokiSearch search) {
    String name = LabelNames.of(search.nameInPath());
    SortedSet<String> values = new TreeSet<>();
    eachStream(
        search,
        selected(search),
        name.equals(LabelNames.SERVICE),
        labels -> add(search, labels.getOrDefault(name, ""), values));
    replyList(search, values);
  }

  static void series(LokiSearch search) {
    Arguments given = search.search.parameters().arguments();
    List<String> selectors =
        Stream.concat(given.all("match[]").stream(), given.all("match").stream()).toList();
    search.search.queryText(String.join("", selectors));
    Filter any =
        selectors.isEmpty()
            ? Filter.ALL
            : Filter.or(selectors.stream().map(each -> selected(search, each)).toList());
    SortedSet<Labels> streams = new TreeSet<>();
    eachStream(
        search,
        any,
        false,
        labels -> {
          labels.values().forEach(search.search::keep);
          streams.add(Labels.of(labels));
        });
    search.succeed(
        json -> {
          json.writeArrayPropertyStart("data");
          streams.forEach(labels -> StreamsJson.writeLabels(labels.asMap(), json));
          json.writeEndArray();
        });
  }

  static void detected(LokiSearch search) {
    SortedMap<String, Set<String>> values = new TreeMap<>();
    eachStream(
        search,
        selected(search),
        true,
        labels ->
            labels.forEach(
                (name, value) ->
                    add(search, value, values.computeIfAbsent(name, _ -> new HashSet<>()))));
    search.reply(
        json -> {
          json.writeArrayPropertyStart("detectedLabels");
          values.forEach(
              (name, all) ->
                  json.writeStartObject()
                      .writeStringProperty("label", name)
                      .writeNumberProperty("cardinality", all.size())
                      .writeEndObject());
          json.writeEndArray();
        });
  }

  /**
   * The labels of the stream in a row, which have {@code service_name} if it is to be {@code
   * derived}.
   */
  static SortedMap<String, String> labelsOf(
      Batch batch, int row, Predicate<String> visible, boolean derived) {
    Slice stream = new Slice();
    batch.column(Fields.STREAM).read(row, stream);
    SortedMap<String, String> labels = LabelNames.ofStream(stream, visible);
    if (derived) {
      labels.put(LabelNames.SERVICE, ServiceNames.of(stream, visible));
    }
    return labels;
  }

  private static Filter selected(LokiSearch search) {
    return selected(search, search.search.parameters().text("query"));
  }

  /** A selector is either empty, or as strict as a query's must be. */
  private static Filter selected(LokiSearch search, String selector) {
    List<Filter.LabelMatcher> matchers = search.selector(selector);
    if (!matchers.isEmpty()) {
      var _ = LogQl.parse(selector);
    }
    return LogPlans.selector(matchers);
  }

  private static void eachStream(
      LokiSearch search,
      Filter filter,
      boolean derived,
      Consumer<SortedMap<String, String>> reader) {
    Predicate<String> visible = search.visible();
    search.forEachRow(
        Query.of(filter, new Pipe.Uniq(List.of(Fields.STREAM), Text.EMPTY, false, Pipe.NO_LIMIT)),
        search.arguments.halfOpenSpan(USUAL_SPAN),
        (batch, row) -> reader.accept(labelsOf(batch, row, visible, derived)));
  }

  private static void add(LokiSearch search, String text, Set<String> into) {
    if (!text.isEmpty() && into.add(text)) {
      search.search.keep(text);
    }
  }

  /** Loki leaves an empty list out. */
  private static void replyList(LokiSearch search, Set<String> items) {
    search.succeed(
        json -> {
          if (!items.isEmpty()) {
            json.writeArrayPropertyStart("data");
            items.forEach(json::writeString);
            json.writeEndArray();
          }
        });
  }
}
