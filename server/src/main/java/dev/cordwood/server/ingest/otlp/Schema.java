package dev.cordwood.server.ingest.otlp;

import com.google.protobuf.WireFormat;
import dev.cordwood.storage.bytes.ByteBuilder;

/** The numbers of the fields in OpenTelemetry's protobuf messages, by message. */
final class Schema {
  static final int REQUEST_RESOURCE_LOGS = 1;

  static final int RESOURCE_LOGS_RESOURCE = 1;
  static final int RESOURCE_LOGS_SCOPE_LOGS = 2;

  static final int RESOURCE_ATTRIBUTE = 1;

  static final int SCOPE_LOGS_SCOPE = 1;
  static final int SCOPE_LOGS_RECORD = 2;

  static final int SCOPE_NAME = 1;
  static final int SCOPE_VERSION = 2;
  static final int SCOPE_ATTRIBUTE = 3;

  static final int RECORD_TIME = 1;
  static final int RECORD_SEVERITY_NUMBER = 2;
  static final int RECORD_SEVERITY_TEXT = 3;
  static final int RECORD_BODY = 5;
  static final int RECORD_ATTRIBUTE = 6;
  static final int RECORD_TRACE_ID = 9;
  static final int RECORD_SPAN_ID = 10;
  static final int RECORD_OBSERVED_TIME = 11;
  static final int RECORD_EVENT_NAME = 12;

  /** Not OpenTelemetry's: why {@link OtlpJson} could not read the record. */
  static final int RECORD_FAULT = 500_000_000;

  static final int PAIR_KEY = 1;
  static final int PAIR_VALUE = 2;

  static final int VALUE_STRING = 1;
  static final int VALUE_BOOLEAN = 2;
  static final int VALUE_INTEGER = 3;
  static final int VALUE_DOUBLE = 4;
  static final int VALUE_ARRAY = 5;
  static final int VALUE_MAP = 6;
  static final int VALUE_BYTES = 7;

  /** Of an array its values, and of a map its pairs. */
  static final int LIST_ITEM = 1;

  static final int RESPONSE_PARTIAL_SUCCESS = 1;
  static final int PARTIAL_SUCCESS_REJECTED = 1;
  static final int PARTIAL_SUCCESS_MESSAGE = 2;

  static final int STATUS_MESSAGE = 2;

  private Schema() {}

  // Protobuf's own writer uses sun.misc.Unsafe, which makes Java print warnings.
  static void appendTag(int number, int wireType, ByteBuilder out) {
    out.appendVarLong(((long) number << 3) | wireType);
  }

  static void appendSized(int number, byte[] content, ByteBuilder out) {
    appendTag(number, WireFormat.WIRETYPE_LENGTH_DELIMITED, out);
    out.appendSized(content, 0, content.length);
  }
}
