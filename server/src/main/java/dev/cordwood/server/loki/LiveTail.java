package dev.cordwood.server.loki;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.logql.plan.LogPlans;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.tail.Tails;
import dev.cordwood.storage.block.TimeRange;
import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** {@code tail}: the newest stored lines, and then each line as it is acknowledged. */
final class LiveTail {
  private static final int LINES_PER_MESSAGE = 100;
  private static final int LONGEST_DELAY_SECONDS = 5;

  private LiveTail() {}

  static void answer(LokiSearch loki, Tails tails) {
    Search search = loki.search;
    Parameters parameters = search.parameters();
    Expr.Logs logs = loki.logs();
    // Lines are pushed however late they come, so there is nothing to wait for.
    if (parameters.count("delay_for") > LONGEST_DELAY_SECONDS) {
      throw parameters.expected("delay_for", "from 0 to " + LONGEST_DELAY_SECONDS);
    }
    long start =
        loki.arguments.time(
            "start",
            Saturated.add(parameters.now(), -loki.arguments.duration("since", Durations.HOUR)));
    StreamsJson streams = StreamsJson.askedBy(search);
    tails.overWebSocket(
        search,
        search.requestFor(LogPlans.rows(logs), TimeRange.ALL),
        new TimeRange(start, Long.MAX_VALUE),
        loki.arguments.limit("limit", QueryRoutes.USUAL_LINES),
        () -> batch -> messages(batch, streams),
        LiveTail::dropped);
  }

  private static Iterator<byte[]> messages(Batch batch, StreamsJson streams) {
    return IntStream.iterate(0, from -> from < batch.count(), from -> from + LINES_PER_MESSAGE)
        .mapToObj(
            from -> Entry.of(batch.slice(from, Math.min(from + LINES_PER_MESSAGE, batch.count()))))
        .map(entries -> message(json -> streams.writeInOrder(entries, "streams", json)))
        .iterator();
  }

  /**
   * Loki lists each line that it drops. Here one entry stands for them all, and its labels say why.
   */
  private static Optional<byte[]> dropped(TailNotice notice) {
    long time =
        notice.skipped() == null ? Parameters.currentTime() : notice.skipped().times().min();
    return Optional.of(
        message(
            json -> {
              json.writeArrayPropertyStart("streams")
                  .writeEndArray()
                  .writeArrayPropertyStart("dropped_entries")
                  .writeStartObject();
              StreamsJson.writeLabels(
                  new TreeMap<>(
                      Map.of("cordwood_notice", notice.kind(), "message", notice.message())),
                  json.writeName("labels"));
              json.writeStringProperty("timestamp", Long.toString(time))
                  .writeEndObject()
                  .writeEndArray();
            }));
  }

  private static byte[] message(Consumer<JsonGenerator> members) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (JsonGenerator json = JsonMapper.shared().createGenerator(text)) {
      members.accept(json.writeStartObject());
      json.writeEndObject();
    }
    return text.toByteArray();
  }
}
