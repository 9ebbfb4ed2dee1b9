package dev.cordwood.server.ingest.loki;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.JsonDocument;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.time.TimeReader;
import java.io.IOException;
import java.time.Clock;
import java.time.ZoneId;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads {@code {"streams":[{"stream":{labels},"values":[[time, line, {metadata}]]}]}}. */
final class LokiJson {
  private static final Refusal BAD_STREAM =
      Refusal.malformed("a stream must be like {\"stream\":{\"app\":\"cart\"},\"values\":[...]}");
  private static final Refusal BAD_ENTRY =
      Refusal.malformed(
          "an entry must be like [\"<time>\",\"<line>\"], or have an object after that");

  private final JsonDocument document;
  private final LokiRows rows;
  private final FieldList fields;
  private final TimeReader times = new TimeReader(Clock.system(ZoneId.systemDefault()));

  LokiJson(JsonDocument document, LokiRows rows) {
    this.document = document;
    this.rows = rows;
    this.fields = rows.fields();
  }

  void read() throws IOException {
    try (JsonParser parser = document.parser(0)) {
      parser.nextToken();
      do {
        request(parser);
      } while (parser.nextToken() != null);
    } catch (JacksonException e) {
      throw JsonDocument.explain(e);
    }
  }

  private void request(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT
        || seek(parser, "streams") != JsonToken.START_ARRAY) {
      throw new BadBodyException("the body must be a JSON object with the array \"streams\"");
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (!stream(parser)) {
        rows.startEntry();
        rows.refuseEntry(BAD_STREAM);
      }
    }
    skipRest(parser);
  }

  /** Moves to the value of a key of the current object, or to that object's end. */
  private static JsonToken seek(JsonParser parser, String key) {
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      JsonToken token = parser.nextToken();
      if (name.equals(key)) {
        return token;
      }
      parser.skipChildren();
    }
    return JsonToken.END_OBJECT;
  }

  /** Moves from the last token of a value to the end of its object or array. */
  private static void skipRest(JsonParser parser) {
    while (!parser.nextToken().isStructEnd()) {
      parser.skipChildren();
    }
  }

  private boolean stream(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return false;
    }
    boolean labelled = labels((int) parser.currentTokenLocation().getByteOffset());
    JsonToken values = seek(parser, "values");
    if (values == JsonToken.END_OBJECT) {
      return false;
    }
    if (values == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        rows.startEntry();
        if (labelled) {
          entry(parser);
        } else {
          parser.skipChildren();
          rows.refuseEntry(BAD_STREAM);
        }
      }
    } else {
      parser.skipChildren();
    }
    skipRest(parser);
    return values == JsonToken.START_ARRAY;
  }

  /** Looks ahead for the labels, which may come after the entries. */
  private boolean labels(int streamOffset) {
    fields.clear();
    try (JsonParser ahead = document.parser(streamOffset)) {
      ahead.nextToken();
      boolean sound = seek(ahead, "stream") == JsonToken.END_OBJECT || pairs(ahead);
      rows.endLabels();
      return sound;
    }
  }

  private boolean pairs(JsonParser parser) {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      return parser.skipChildren().currentToken() == JsonToken.VALUE_NULL;
    }
    while (parser.nextName() != null) {
      if (rows.isOverfull()) {
        parser.nextToken();
        parser.skipChildren();
      } else {
        long name = current(parser);
        parser.nextToken();
        fields.add(name, current(parser));
      }
    }
    return true;
  }

  private long current(JsonParser parser) {
    int start = fields.buffer().length();
    JsonDocument.appendValue(parser, fields.buffer());
    return fields.spanSince(start);
  }

  private void entry(JsonParser parser) throws IOException {
    boolean sound = parser.currentToken() == JsonToken.START_ARRAY;
    long time = 0;
    long line = 0;
    int items = 0;
    if (!sound) {
      parser.skipChildren();
    } else {
      for (; parser.nextToken() != JsonToken.END_ARRAY; items++) {
        if (items == 0) {
          time = current(parser);
        } else if (items == 1) {
          sound = parser.currentToken() == JsonToken.VALUE_STRING;
          line = current(parser);
        } else {
          sound &= pairs(parser);
        }
      }
    }
    if (sound && items >= 2) {
      add(time, line);
    } else {
      rows.refuseEntry(BAD_ENTRY);
    }
  }

  private void add(long timeText, long line) throws IOException {
    long time =
        times.read(fields.bytes(timeText), FieldList.from(timeText), FieldList.to(timeText));
    if (time != TimeReader.INVALID) {
      rows.endEntry(time, line);
      return;
    }
    String text = fields.text(timeText);
    rows.refuseEntry(
        new Refusal(
            Refusal.Reason.INVALID_TIMESTAMP,
            "the time " + Refusal.excerpt(text) + " " + TimeReader.explain(text)));
  }
}
