package dev.cordwood.server.ingest.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.bytes.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** A body that is one JSON document with a structure of its own, which Jackson reads. */
public final class JsonDocument {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final Slice text;

  private JsonDocument(Slice text) {
    this.text = text;
  }

  /** Jackson gives up on a whole document at one byte that is not UTF-8, so this mends them. */
  public static JsonDocument of(WholeBody body, LegacyText legacyText, IngestMemory.Lease lease)
      throws IOException {
    // Jackson holds each string in UTF-16, and one string may be the whole body.
    lease.take(3L * body.length());
    byte[] bytes = body.bytes();
    Slice text = new Slice();
    text.set(bytes, 0, body.length());
    if (body.length() > 1 && (bytes[0] <= 0 || bytes[1] == 0)) {
      bytes =
          UnicodeStreams.toUtf8(new ByteArrayInputStream(bytes, 0, body.length())).readAllBytes();
      text.set(bytes, 0, bytes.length);
    }
    if (!legacyText.repair(text) && !Utf8.isValid(bytes, 0, text.to())) {
      bytes = text.toString().getBytes(UTF_8);
      text.set(bytes, 0, bytes.length);
    }
    return new JsonDocument(text);
  }

  /** A parser of the document from a byte offset on. */
  public JsonParser parser(int offset) {
    return JSON.createParser(ObjectReadContext.empty(), text.bytes(), offset, text.to() - offset);
  }

  public static BadBodyException explain(JacksonException fault) {
    TokenStreamLocation at = fault.getLocation();
    String place =
        at == null ? "" : " at line %d, byte %d".formatted(at.getLineNr(), at.getColumnNr());
    String cause =
        String.valueOf(fault.getOriginalMessage()).replaceFirst("(?s) \\(start marker.*", "");
    return new BadBodyException("the body is not valid JSON" + place + ": " + cause);
  }

  /** Appends the current value: a scalar's text, nothing for null, or the JSON of a container. */
  public static void appendValue(JsonParser parser, ByteBuilder out) {
    JsonToken token = parser.currentToken();
    if (token.isStructStart()) {
      StringWriter json = new StringWriter();
      try (JsonGenerator generator = JSON.createGenerator(ObjectWriteContext.empty(), json)) {
        generator.copyCurrentStructureExact(parser);
      }
      out.append(json.toString());
    } else if (token != JsonToken.VALUE_NULL) {
      appendText(parser, out);
    }
  }

  /** Appends the text of the current name or scalar, with no string in between. */
  public static void appendText(JsonParser parser, ByteBuilder out) {
    char[] chars = parser.getStringCharacters();
    int at = parser.getStringOffset();
    int end = at + parser.getStringLength();
    while (at < end) {
      int codePoint = Character.codePointAt(chars, at, end);
      at += Character.charCount(codePoint);
      if (codePoint < 0x80) {
        out.append(codePoint);
      } else {
        out.appendCodePoint(
            Character.getType(codePoint) == Character.SURROGATE ? 0xfffd : codePoint);
      }
    }
  }
}
