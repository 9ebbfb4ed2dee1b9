package dev.cordwood.server.ingest.loki;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.body.ProtobufMessage;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.server.ingest.sink.LabelText;
import dev.cordwood.server.ingest.sink.Refusal;
import java.io.IOException;

/** Reads a PushRequest. The constants are the numbers of its fields. */
final class LokiProtobuf {
  private static final int REQUEST_STREAM = 1;
  private static final int STREAM_LABELS = 1;
  private static final int STREAM_ENTRY = 2;
  private static final int ENTRY_TIME = 1;
  private static final int ENTRY_LINE = 2;
  private static final int ENTRY_METADATA = 3;
  private static final int TIME_SECONDS = 1;
  private static final int TIME_NANOS = 2;
  private static final int PAIR_NAME = 1;
  private static final int PAIR_VALUE = 2;

  /** Further from 1970, nanoseconds would overflow. */
  private static final long MAX_SECONDS = 9_200_000_000L;

  private LokiProtobuf() {}

  static void read(WholeBody body, LokiRows rows) throws IOException {
    ProtobufMessage request = new ProtobufMessage(body.bytes(), 0, body.length());
    while (request.next(REQUEST_STREAM)) {
      stream(body.bytes(), request.message(), rows);
    }
  }

  private static void stream(byte[] body, ProtobufMessage stream, LokiRows rows)
      throws IOException {
    rows.fields().clear(body);
    long labels = stream.next(STREAM_LABELS) ? stream.span() : 0;
    int from = FieldList.from(labels);
    int to = FieldList.to(labels);
    Refusal refusal =
        (from == to || LabelText.parse(body, from, to, rows.fields()))
            ? null
            : Refusal.malformed(
                "the labels must look like {app=\"cart\"}, not " + Refusal.excerpt(body, from, to));
    rows.endLabels();
    for (ProtobufMessage entries = stream.again(); entries.next(STREAM_ENTRY); ) {
      rows.startEntry();
      if (refusal == null) {
        entry(entries.message(), rows);
      } else {
        rows.refuseEntry(refusal);
      }
    }
  }

  private static void entry(ProtobufMessage entry, LokiRows rows) throws IOException {
    long time = 0;
    long line = 0;
    while (entry.next()) {
      if (entry.field() == ENTRY_TIME) {
        time = time(entry.message());
      } else if (entry.field() == ENTRY_LINE) {
        line = entry.span();
      } else if (entry.field() == ENTRY_METADATA && !rows.isOverfull()) {
        addPair(entry.message(), rows.fields());
      }
    }
    rows.endEntry(time, line);
  }

  private static long time(ProtobufMessage time) throws IOException {
    long seconds = 0;
    int nanos = 0;
    while (time.next()) {
      if (time.field() == TIME_SECONDS) {
        seconds = Math.clamp(time.number(), -MAX_SECONDS, MAX_SECONDS);
      } else if (time.field() == TIME_NANOS) {
        nanos = (int) time.number();
      }
    }
    return seconds * 1_000_000_000L + nanos;
  }

  private static void addPair(ProtobufMessage pair, FieldList fields) throws IOException {
    long name = 0;
    long value = 0;
    while (pair.next()) {
      if (pair.field() == PAIR_NAME) {
        name = pair.span();
      } else if (pair.field() == PAIR_VALUE) {
        value = pair.span();
      }
    }
    fields.add(name, value);
  }
}
