package dev.cordwood.server.select.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.ObjLongConsumer;

/** Lists the names or the values in a query's rows, the most frequent first. */
public final class ValueRoutes {
  private static final String HITS = "hits";

  private final Search search;
  private final QueryRequest request;
  private final Map<String, Long> hitsByValue = new HashMap<>();

  public ValueRoutes(Search search) {
    this.search = search;
    this.request = search.request();
  }

  public void fieldNames() {
    read(new Pipe.FieldNames(Text.of(substring()), "name"), "name", HITS, this::add);
    reply(Pipe.NO_LIMIT);
  }

  public void fieldValues() {
    readValues(search.parameters().required("field"), substring(), limit(), this::add);
    reply(Pipe.NO_LIMIT);
  }

  /** The values of {@code _stream} or {@code _stream_id}. */
  public void streams(String field) {
    readValues(field, "", limit(), this::add);
    reply(Pipe.NO_LIMIT);
  }

  public void streamFieldNames() {
    countLabels((name, _) -> name);
    reply(Pipe.NO_LIMIT);
  }

  public void streamFieldValues() {
    String field = search.parameters().required("field");
    long limit = limit();
    countLabels((name, value) -> name.equals(field) ? value : "");
    reply(limit);
  }

  /** Counts the text that {@code choice} takes from each label, unless that is empty. */
  private void countLabels(BinaryOperator<String> choice) {
    StreamLabels labels = new StreamLabels();
    String substring = substring();
    readValues(
        Fields.STREAM,
        "",
        Pipe.NO_LIMIT,
        (stream, hits) -> {
          labels.reset(Slice.of(stream));
          while (labels.next()) {
            String text = choice.apply(labels.name().toString(), labels.value().toString());
            if (!text.isEmpty() && text.contains(substring)) {
              add(text, hits);
            }
          }
        });
  }

  private void readValues(
      String field, String substring, long limit, ObjLongConsumer<String> reader) {
    Pipe.FieldValues pipe = new Pipe.FieldValues(field, Text.of(substring), limit);
    read(pipe, field, pipe.hitsField(), reader);
  }

  private void read(
      Pipe pipe, String valueField, String hitsField, ObjLongConsumer<String> reader) {
    search.forEachRow(
        request.withQuery(request.query().then(pipe)),
        (batch, row) ->
            reader.accept(
                batch.column(valueField).string(row),
                Long.parseLong(batch.column(hitsField).string(row))));
  }

  private void add(String value, long hits) {
    if (!hitsByValue.containsKey(value)) {
      search.keep(value);
    }
    hitsByValue.merge(value, hits, Long::sum);
  }

  /** Beyond the limit all hits are zero, which tells clients that the list is cut short. */
  private void reply(long limit) {
    List<Counted> values = new ArrayList<>();
    hitsByValue.forEach((value, hits) -> values.add(new Counted(value.getBytes(UTF_8), hits)));
    Collections.sort(values);
    boolean cut = values.size() > limit;
    search.replyObject(
        json -> {
          json.writeArrayPropertyStart("values");
          for (Counted each : cut ? values.subList(0, (int) limit) : values) {
            json.writeStartObject().writeStringProperty("value", new String(each.value, UTF_8));
            json.writeNumberProperty(HITS, cut ? 0 : each.hits).writeEndObject();
          }
          json.writeEndArray();
        });
  }

  private String substring() {
    return search.parameters().text("filter");
  }

  private long limit() {
    return search.parameters().limit("limit", Pipe.NO_LIMIT);
  }

  /** Sorts by hits, downwards, and then in natural order. */
  private static final class Counted implements Comparable<Counted> {
    final byte[] value;
    final long hits;

    Counted(byte[] value, long hits) {
      this.value = value;
      this.hits = hits;
    }

    @Override
    public int compareTo(Counted other) {
      return hits != other.hits
          ? Long.compare(other.hits, hits)
          : ValueOrder.compareNaturally(value, 0, value.length, other.value, 0, other.value.length);
    }
  }
}
