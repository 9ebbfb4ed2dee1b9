package dev.cordwood.server.select.rows;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.json.JsonText;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import dev.cordwood.storage.column.TextColumn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Writes each row as a JSON object of strings. Empty values are left out. */
public final class JsonLines implements Encoder<byte[]> {
  private final boolean sortKeys;
  private final boolean keepsEmptyRows;
  private final ByteBuilder buffer = new ByteBuilder();
  private final ByteBuilder unescaped = new ByteBuilder();

  /** Leaves out a row that has no values. */
  public JsonLines(boolean sortKeys) {
    this(sortKeys, false);
  }

  public JsonLines(boolean sortKeys, boolean keepsEmptyRows) {
    this.sortKeys = sortKeys;
    this.keepsEmptyRows = keepsEmptyRows;
  }

  /** A line from the server itself, in the shape of a log so that every client shows it. */
  public static byte[] notice(String kind, String message) {
    Map<String, Column> fields =
        Map.of(
            Fields.TIME,
            ConstantColumn.of(Rfc3339.format(Parameters.currentTime()), 1),
            Fields.MESSAGE,
            ConstantColumn.of(message, 1),
            Fields.STREAM,
            ConstantColumn.of("{}", 1),
            "cordwood_notice",
            ConstantColumn.of(kind, 1));
    return new JsonLines(true).encode(Batch.of(fields, 1)).next();
  }

  @Override
  public Iterator<byte[]> encode(Batch batch) {
    List<String> names = new ArrayList<>(batch.fieldNames());
    if (sortKeys) {
      Collections.sort(names);
    }
    List<Column> columns = new ArrayList<>(names.size());
    List<Function<Column, Cells>> formats = new ArrayList<>(names.size());
    for (String name : names) {
      byte[] opening = opening(name);
      columns.add(batch.column(name));
      formats.add(column -> members(opening, column));
    }
    Cells[] members = Cells.of(columns, batch.count(), formats);
    return new Chunks(batch, buffer, (row, out) -> appendLine(members, row, out));
  }

  /** Every member starts with a comma, and the first one's becomes the brace. */
  private void appendLine(Cells[] members, int row, ByteBuilder out) {
    int start = out.length();
    for (Cells member : members) {
      member.append(row, out);
    }
    if (out.length() > start) {
      out.array()[start] = '{';
      out.append('}');
      out.append('\n');
    } else if (keepsEmptyRows) {
      out.append('{');
      out.append('}');
      out.append('\n');
    }
  }

  private byte[] opening(String name) {
    buffer.clear();
    buffer.append(',');
    JsonText.appendQuoted(name, buffer);
    buffer.append(':');
    buffer.append('"');
    return buffer.toArray();
  }

  private Cells members(byte[] opening, Column column) {
    if (column instanceof NumberColumn numbers) {
      return (row, out) -> {
        if (!numbers.isEmpty(row)) {
          out.append(opening);
          numbers.appendTo(row, out);
          out.append('"');
        }
      };
    }
    if (column instanceof TextColumn(byte[] data, int[] offsets, _)) {
      return (row, out) -> {
        if (offsets[row] < offsets[row + 1]) {
          out.append(opening);
          JsonText.appendEscaped(data, offsets[row], offsets[row + 1], out);
          out.append('"');
        }
      };
    }
    return (row, out) -> {
      if (!column.isEmpty(row)) {
        out.append(opening);
        int start = out.length();
        column.appendTo(row, out);
        escapeFrom(start, out);
        out.append('"');
      }
    };
  }

  /** Most values need no escapes, and stay where they were printed. */
  private void escapeFrom(int start, ByteBuilder out) {
    int special = JsonText.nextSpecial(out.array(), start, out.length());
    if (special < out.length()) {
      unescaped.clear();
      unescaped.append(out.array(), special, out.length());
      out.setLength(special);
      JsonText.appendEscaped(unescaped.array(), 0, unescaped.length(), out);
    }
  }
}
