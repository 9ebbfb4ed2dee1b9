package dev.cordwood.server.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import java.util.List;

/** Reads the times of JSON rows with the import's zone and date order, which the server lacks. */
final class JsonTimes {
  private final List<byte[]> names;
  private final TimeReader times;

  JsonTimes(List<String> timeFields, TimeReader times) {
    this.names = timeFields.stream().map(name -> name.getBytes(UTF_8)).toList();
    this.times = times;
  }

  /**
   * Repeats the time's key, with the time in UTC, at the end of the object that ends {@code out}.
   * Returns whether the row has a time field.
   */
  boolean settle(FieldList fields, ByteBuilder out) {
    for (byte[] name : names) {
      int field = fields.indexOf(name);
      if (field >= 0 && FieldList.length(fields.value(field)) > 0) {
        long value = fields.value(field);
        byte[] text = fields.bytes(value);
        // One character means now, and a time in UTC needs no help.
        boolean plain = FieldList.length(value) == 1 || text[FieldList.to(value) - 1] == 'Z';
        long time =
            plain
                ? TimeReader.INVALID
                : times.read(text, FieldList.from(value), FieldList.to(value));
        if (time != TimeReader.INVALID) {
          reopen(out);
          JsonText.appendQuoted(name, 0, name.length, out);
          append(":", time, out);
          out.append('}');
        }
        return true;
      }
    }
    return false;
  }

  private static void reopen(ByteBuilder out) {
    int brace = out.length() - 1;
    while (out.array()[brace] != '}') {
      brace--;
    }
    out.setLength(brace);
    out.append(',');
  }

  static void append(String before, long time, ByteBuilder out) {
    out.append(before);
    out.append('"');
    Rfc3339.append(time, NumberColumn.TRIMMED, out);
    out.append('"');
  }
}
