package dev.cordwood.query.batch;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.List;

/** Writes some fields of a batch's rows as JSON objects of strings, without the empty ones. */
public final class JsonRows {
  private final byte[][] keys;
  private final Column[] columns;
  private final Slice value = new Slice();

  public JsonRows(Batch batch, List<String> fields) {
    keys = new byte[fields.size()][];
    columns = new Column[fields.size()];
    ByteBuilder key = new ByteBuilder();
    for (int i = 0; i < keys.length; i++) {
      key.clear();
      JsonText.appendEmbedded(Slice.of(fields.get(i)), key);
      key.append(':');
      keys[i] = key.toArray();
      columns[i] = batch.column(fields.get(i));
    }
  }

  public void append(int row, ByteBuilder out) {
    out.append('{');
    int start = out.length();
    for (int i = 0; i < columns.length; i++) {
      columns[i].read(row, value);
      if (!value.isEmpty()) {
        if (out.length() > start) {
          out.append(',');
        }
        out.append(keys[i]);
        JsonText.appendEmbedded(value, out);
      }
    }
    out.append('}');
  }
}
