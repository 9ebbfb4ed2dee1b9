package dev.cordwood.server.ingest.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.WireFormat;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.JsonDocument;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Rewrites a request in OTLP's JSON as protobuf, so that one reader maps both to rows. */
final class OtlpJson {
  private static final int LENGTH_BYTES = 5;

  private enum Type {
    REQUEST,
    RESOURCE_LOGS,
    RESOURCE,
    SCOPE_LOGS,
    SCOPE,
    RECORD,
    PAIR,
    VALUE,
    ARRAY,
    MAP,
    STRING,
    BOOLEAN,
    INTEGER,
    DOUBLE,
    TIME,
    SEVERITY,
    ID,
    BYTES
  }

  private record Field(int number, Type type) {}

  private static final Map<Type, Map<String, Field>> MESSAGES = new HashMap<>();

  static {
    define(Type.REQUEST, "resourceLogs", Schema.REQUEST_RESOURCE_LOGS, Type.RESOURCE_LOGS);
    define(Type.RESOURCE_LOGS, "resource", Schema.RESOURCE_LOGS_RESOURCE, Type.RESOURCE);
    define(Type.RESOURCE_LOGS, "scopeLogs", Schema.RESOURCE_LOGS_SCOPE_LOGS, Type.SCOPE_LOGS);
    define(Type.RESOURCE, "attributes", Schema.RESOURCE_ATTRIBUTE, Type.PAIR);
    define(Type.SCOPE_LOGS, "scope", Schema.SCOPE_LOGS_SCOPE, Type.SCOPE);
    define(Type.SCOPE_LOGS, "logRecords", Schema.SCOPE_LOGS_RECORD, Type.RECORD);
    define(Type.SCOPE, "name", Schema.SCOPE_NAME, Type.STRING);
    define(Type.SCOPE, "version", Schema.SCOPE_VERSION, Type.STRING);
    define(Type.SCOPE, "attributes", Schema.SCOPE_ATTRIBUTE, Type.PAIR);
    define(Type.RECORD, "timeUnixNano", Schema.RECORD_TIME, Type.TIME);
    define(Type.RECORD, "observedTimeUnixNano", Schema.RECORD_OBSERVED_TIME, Type.TIME);
    define(Type.RECORD, "severityNumber", Schema.RECORD_SEVERITY_NUMBER, Type.SEVERITY);
    define(Type.RECORD, "severityText", Schema.RECORD_SEVERITY_TEXT, Type.STRING);
    define(Type.RECORD, "body", Schema.RECORD_BODY, Type.VALUE);
    define(Type.RECORD, "attributes", Schema.RECORD_ATTRIBUTE, Type.PAIR);
    define(Type.RECORD, "traceId", Schema.RECORD_TRACE_ID, Type.ID);
    define(Type.RECORD, "spanId", Schema.RECORD_SPAN_ID, Type.ID);
    define(Type.RECORD, "eventName", Schema.RECORD_EVENT_NAME, Type.STRING);
    define(Type.PAIR, "key", Schema.PAIR_KEY, Type.STRING);
    define(Type.PAIR, "value", Schema.PAIR_VALUE, Type.VALUE);
    define(Type.VALUE, "stringValue", Schema.VALUE_STRING, Type.STRING);
    define(Type.VALUE, "boolValue", Schema.VALUE_BOOLEAN, Type.BOOLEAN);
    define(Type.VALUE, "intValue", Schema.VALUE_INTEGER, Type.INTEGER);
    define(Type.VALUE, "doubleValue", Schema.VALUE_DOUBLE, Type.DOUBLE);
    define(Type.VALUE, "arrayValue", Schema.VALUE_ARRAY, Type.ARRAY);
    define(Type.VALUE, "kvlistValue", Schema.VALUE_MAP, Type.MAP);
    define(Type.VALUE, "bytesValue", Schema.VALUE_BYTES, Type.BYTES);
    define(Type.ARRAY, "values", Schema.LIST_ITEM, Type.VALUE);
    define(Type.MAP, "values", Schema.LIST_ITEM, Type.PAIR);
  }

  private static void define(Type message, String key, int number, Type type) {
    Map<String, Field> fields = MESSAGES.computeIfAbsent(message, _ -> new HashMap<>());
    fields.put(key, new Field(number, type));
    // Protobuf's own JSON printers may use the names of the schema.
    fields.put(key.replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT), new Field(number, type));
  }

  private final JsonParser parser;
  private final ByteBuilder out = new ByteBuilder();

  /** The key of a wrong value, until a record takes the blame for it. */
  private @Nullable String fault;

  private OtlpJson(JsonParser parser) {
    this.parser = parser;
  }

  static WholeBody toProtobuf(JsonDocument document) throws BadBodyException {
    try (JsonParser parser = document.parser(0)) {
      OtlpJson json = new OtlpJson(parser);
      // The collector's file exporter writes one request to a line.
      while (parser.nextToken() != null) {
        if (parser.currentToken() != JsonToken.START_OBJECT || !json.message(Type.REQUEST)) {
          throw new BadBodyException("the body must be a JSON object with \"resourceLogs\"");
        }
        json.requireNoFault();
      }
      return new WholeBody(json.out.array(), json.out.length());
    } catch (JacksonException e) {
      throw JsonDocument.explain(e);
    }
  }

  private void requireNoFault() throws BadBodyException {
    if (fault != null) {
      throw new BadBodyException("the key \"" + fault + "\" has a value of the wrong kind");
    }
  }

  /** Returns false if the object has keys, but none that this type knows. */
  private boolean message(Type type) throws BadBodyException {
    Map<String, Field> fields = MESSAGES.getOrDefault(type, Map.of());
    boolean known = false;
    boolean unknown = false;
    for (String key = parser.nextName(); key != null; key = parser.nextName()) {
      Field field = fields.get(key);
      JsonToken token = parser.nextToken();
      known |= field != null;
      unknown |= field == null;
      if (field == null) {
        parser.skipChildren();
      } else if (token == JsonToken.START_ARRAY && MESSAGES.containsKey(field.type)) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          value(key, field);
        }
      } else if (token != JsonToken.VALUE_NULL) {
        value(key, field);
      }
    }
    return known || !unknown;
  }

  private void value(String key, Field field) throws BadBodyException {
    JsonToken token = parser.currentToken();
    if (field.type == Type.RECORD) {
      requireNoFault();
    }
    if (MESSAGES.containsKey(field.type)
        ? token != JsonToken.START_OBJECT
        : !token.isScalarValue()) {
      parser.skipChildren();
      fault = key;
    } else if (token == JsonToken.START_OBJECT) {
      int start = startSized(field.number);
      message(field.type);
      if (field.type == Type.RECORD && fault != null) {
        Schema.appendSized(Schema.RECORD_FAULT, fault.getBytes(UTF_8), out);
        fault = null;
      }
      endSized(start);
    } else if (field.type == Type.STRING) {
      int start = startSized(field.number);
      JsonDocument.appendText(parser, out);
      endSized(start);
    } else {
      try {
        scalar(field, parser.getString());
      } catch (IllegalArgumentException | ArithmeticException _) {
        fault = key;
      }
    }
  }

  private void scalar(Field field, String text) {
    switch (field.type) {
      case BOOLEAN -> varint(field, Boolean.parseBoolean(text) ? 1 : 0);
      case INTEGER -> varint(field, integer(text));
      case SEVERITY -> varint(field, Severities.number(text));
      case TIME -> fixed(field, text.isEmpty() ? 0 : integer(text));
      case DOUBLE -> fixed(field, Double.doubleToLongBits(Double.parseDouble(text)));
      default -> {
        // Ids are in hex, except from protobuf's own printers, whose base64 of one is padded.
        boolean hex = field.type == Type.ID && !text.endsWith("=");
        byte[] bytes =
            hex
                ? HexFormat.of().parseHex(text)
                : Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
        Schema.appendSized(field.number, bytes, out);
      }
    }
  }

  /** JavaScript prints a large whole number with an exponent. */
  private static long integer(String text) {
    return text.length() > 40 ? Long.parseLong(text) : new BigDecimal(text).longValueExact();
  }

  private void varint(Field field, long value) {
    Schema.appendTag(field.number, WireFormat.WIRETYPE_VARINT, out);
    out.appendVarLong(value);
  }

  private void fixed(Field field, long value) {
    Schema.appendTag(field.number, WireFormat.WIRETYPE_FIXED64, out);
    out.appendLong(value);
  }

  /** Leaves room for a length, which is padded so that the content need not move. */
  private int startSized(int number) {
    Schema.appendTag(number, WireFormat.WIRETYPE_LENGTH_DELIMITED, out);
    out.reserve(LENGTH_BYTES);
    out.setLength(out.length() + LENGTH_BYTES);
    return out.length();
  }

  private void endSized(int start) {
    int length = out.length() - start;
    for (int i = 0; i < LENGTH_BYTES; i++) {
      int more = i < LENGTH_BYTES - 1 ? 0x80 : 0;
      out.array()[start - LENGTH_BYTES + i] = (byte) (((length >>> (7 * i)) & 0x7f) | more);
    }
  }
}
