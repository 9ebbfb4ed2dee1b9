package dev.cordwood.server.ingest.datadog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Bytes;

/** Turns the fields of a Datadog entry into those of a row. */
final class DatadogEntry {
  private static final byte[] TAGS = "ddtags".getBytes(UTF_8);
  private static final byte[] TIMESTAMP = "timestamp".getBytes(UTF_8);
  private static final byte[] INNER_STATUS = "message.status".getBytes(UTF_8);
  private static final byte[] STATUS = "status".getBytes(UTF_8);
  private static final byte[] NO_VALUE = "no_label_value".getBytes(UTF_8);

  private DatadogEntry() {}

  /** Stops adding tags once there are more than {@code maxFields} fields. */
  static void rewrite(FieldList fields, byte[] requestTime, int maxFields) {
    // The Lambda extension wraps its message in an object.
    int status = fields.indexOf(INNER_STATUS);
    if (status >= 0) {
      fields.set(status, fields.copy(STATUS), fields.value(status));
    }
    if (requestTime.length > 0 && fields.indexOf(TIMESTAMP) < 0) {
      fields.add(fields.copy(TIMESTAMP), fields.copy(requestTime));
    }
    int tags = fields.indexOf(TAGS);
    if (tags >= 0) {
      long list = fields.value(tags);
      fields.set(tags, fields.name(tags), 0);
      addTags(fields, fields.bytes(list), FieldList.from(list), FieldList.to(list), maxFields);
    }
  }

  /** Reads {@code env:prod,canary}. */
  private static void addTags(FieldList fields, byte[] text, int from, int to, int maxFields) {
    for (int at = from; at < to && fields.size() <= maxFields; ) {
      int comma = Bytes.indexOf(text, at, to, (byte) ',');
      int end = comma < 0 ? to : comma;
      int colon = Bytes.indexOf(text, at, end, (byte) ':');
      if (colon > at) {
        fields.add(text, at, colon, text, colon + 1, end);
      } else if (end > at) {
        fields.add(text, at, end, NO_VALUE, 0, NO_VALUE.length);
      }
      at = end + 1;
    }
  }
}
