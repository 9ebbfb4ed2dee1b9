package dev.cordwood.server.ingest.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.body.ProtobufMessage;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.storage.bytes.Digits;
import java.io.IOException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Turns an ExportLogsServiceRequest into rows. A row has its resource's attributes and its event
 * name, which are its stream, then its scope, then the record's own fields.
 */
final class OtlpReader {
  private static final byte[] EVENT_NAME = bytes("event_name");
  private static final byte[] SCOPE_NAME = bytes("scope.name");
  private static final byte[] SCOPE_VERSION = bytes("scope.version");
  private static final byte[] SCOPE_ATTRIBUTES = bytes("scope.attributes");
  private static final byte[] UNKNOWN = bytes("unknown");
  private static final byte[] TRACE_ID = bytes("trace_id");
  private static final byte[] SPAN_ID = bytes("span_id");
  private static final byte[] SEVERITY_NUMBER = bytes("severity_number");
  private static final byte[] SEVERITY_TEXT = bytes("severity_text");
  private static final long NO_NAME = 0;

  private final RowSink sink;
  private final FieldList fields = new FieldList();
  private final AttributeFlattener attributes;
  private int eventField;
  private long records;

  OtlpReader(RowSink sink) {
    this.sink = sink;
    this.attributes = new AttributeFlattener(fields, sink.limits(), sink.mapping().preservedKeys());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  void read(WholeBody body) throws IOException {
    ProtobufMessage request = new ProtobufMessage(body.bytes(), 0, body.length());
    while (request.next(Schema.REQUEST_RESOURCE_LOGS)) {
      fields.clear(body.bytes());
      resourceLogs(request.message());
    }
  }

  private void resourceLogs(ProtobufMessage logs) throws IOException {
    if (logs.next(Schema.RESOURCE_LOGS_RESOURCE)) {
      for (ProtobufMessage resource = logs.message(); resource.next(Schema.RESOURCE_ATTRIBUTE); ) {
        attributes.addPair(NO_NAME, resource.message(), 1);
      }
    }
    Refusal refusal = attributes.takeRefusal(null);
    eventField = fields.size();
    fields.add(fields.copy(EVENT_NAME), 0);
    int bytes = fields.buffer().length();
    for (ProtobufMessage scopes = logs.again(); scopes.next(Schema.RESOURCE_LOGS_SCOPE_LOGS); ) {
      rewind(eventField + 1, bytes);
      scopeLogs(scopes.message(), refusal);
    }
  }

  private void rewind(int size, int bytes) {
    fields.truncate(size);
    fields.buffer().setLength(bytes);
  }

  private void scopeLogs(ProtobufMessage logs, @Nullable Refusal ofResource) throws IOException {
    if (logs.next(Schema.SCOPE_LOGS_SCOPE)) {
      scope(logs.message());
    }
    Refusal refusal = attributes.takeRefusal(ofResource);
    int size = fields.size();
    int bytes = fields.buffer().length();
    for (ProtobufMessage list = logs.again(); list.next(Schema.SCOPE_LOGS_RECORD); ) {
      rewind(size, bytes);
      record(list.message(), refusal);
    }
  }

  private void scope(ProtobufMessage scope) throws IOException {
    fields.add(fields.copy(SCOPE_NAME), fields.copy(UNKNOWN));
    fields.add(fields.copy(SCOPE_VERSION), fields.copy(UNKNOWN));
    long parent = fields.copy(SCOPE_ATTRIBUTES);
    int first = fields.size() - 2;
    while (scope.next()) {
      int field = scope.field() == Schema.SCOPE_NAME ? first : first + 1;
      if (scope.field() == Schema.SCOPE_ATTRIBUTE) {
        attributes.addPair(parent, scope.message(), 1);
      } else if (scope.field() <= Schema.SCOPE_VERSION && FieldList.length(scope.span()) > 0) {
        fields.set(field, fields.name(field), scope.span());
      }
    }
  }

  private void record(ProtobufMessage record, @Nullable Refusal ofScope) throws IOException {
    long time = 0;
    long observedTime = 0;
    int severity = 0;
    long severityText = 0;
    long event = 0;
    long traceId = 0;
    long spanId = 0;
    long fault = 0;
    while (record.next()) {
      switch (record.field()) {
        case Schema.RECORD_TIME -> time = record.number();
        case Schema.RECORD_OBSERVED_TIME -> observedTime = record.number();
        case Schema.RECORD_SEVERITY_NUMBER -> severity = (int) record.number();
        case Schema.RECORD_SEVERITY_TEXT -> severityText = record.span();
        case Schema.RECORD_BODY -> attributes.addValue(NO_NAME, record.message(), 0);
        case Schema.RECORD_ATTRIBUTE -> attributes.addPair(NO_NAME, record.message(), 1);
        case Schema.RECORD_TRACE_ID -> traceId = record.span();
        case Schema.RECORD_SPAN_ID -> spanId = record.span();
        case Schema.RECORD_EVENT_NAME -> event = record.span();
        case Schema.RECORD_FAULT -> fault = record.span();
        default -> {}
      }
    }
    fields.set(eventField, fields.name(eventField), event);
    addHex(TRACE_ID, traceId);
    addHex(SPAN_ID, spanId);
    addSeverity(severity, severityText);
    records++;
    Refusal refusal = attributes.takeRefusal(ofScope);
    if (refusal != null) {
      sink.refuse(records, refusal);
    } else if (FieldList.length(fault) > 0) {
      String field =
          Refusal.excerpt(fields.bytes(fault), FieldList.from(fault), FieldList.to(fault));
      sink.refuse(
          records, Refusal.malformed("the key " + field + " has a value of the wrong kind"));
    } else {
      sink.add(fields, eventField + 1, nanos(time == 0 ? observedTime : time), records);
    }
  }

  private long nanos(long unsigned) {
    return unsigned == 0 ? sink.now() : unsigned < 0 ? Long.MAX_VALUE : unsigned;
  }

  private void addHex(byte[] name, long id) {
    int start = fields.buffer().length();
    byte[] body = fields.bytes(id);
    for (int at = FieldList.from(id); at < FieldList.to(id); at++) {
      fields.buffer().append(HexFormat.of().toHighHexDigit(body[at]));
      fields.buffer().append(HexFormat.of().toLowHexDigit(body[at]));
    }
    long value = fields.spanSince(start);
    fields.add(fields.copy(name), value);
  }

  private void addSeverity(int number, long text) {
    int start = fields.buffer().length();
    Digits.append(number, fields.buffer());
    long digits = fields.spanSince(start);
    fields.add(fields.copy(SEVERITY_NUMBER), digits);
    fields.add(
        fields.copy(SEVERITY_TEXT),
        FieldList.length(text) > 0 ? text : fields.copy(Severities.name(number)));
  }
}
