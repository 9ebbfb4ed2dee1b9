package dev.cordwood.server.select.rows;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Writes each row as a CSV record of the same columns. */
final class CsvLines implements Encoder<byte[]> {
  private final List<String> names;
  private final boolean escapeFormulas;
  private final ByteBuilder buffer = new ByteBuilder();
  private final Slice value = new Slice();

  /**
   * Makes an encoder for one thread.
   *
   * @param escapeFormulas whether an apostrophe goes before a cell that a spreadsheet would run
   */
  CsvLines(List<String> names, boolean escapeFormulas) {
    this.names = names;
    this.escapeFormulas = escapeFormulas;
  }

  /** A record of any cells. */
  byte[] record(List<String> cells) {
    ByteBuilder out = new ByteBuilder();
    cells.forEach(cell -> appendCell(Slice.of(cell), out));
    if (!cells.isEmpty()) {
      endLine(out);
    }
    return out.toArray();
  }

  @Override
  public Iterator<byte[]> encode(Batch batch) {
    if (names.isEmpty()) {
      return Collections.emptyIterator();
    }
    Cells[] cells =
        Cells.of(
            names.stream().map(batch::column).toList(),
            batch.count(),
            Collections.nCopies(names.size(), this::cells));
    return new Chunks(
        batch,
        buffer,
        (row, out) -> {
          for (Cells cell : cells) {
            cell.append(row, out);
          }
          endLine(out);
        });
  }

  /** Every cell ends with a comma, and the last one's becomes the line's end. */
  private static void endLine(ByteBuilder out) {
    out.array()[out.length() - 1] = '\n';
  }

  private Cells cells(Column column) {
    if (column instanceof NumberColumn numbers) {
      return (row, out) -> {
        numbers.appendTo(row, out);
        out.append(',');
      };
    }
    return (row, out) -> {
      column.read(row, value);
      appendCell(value, out);
    };
  }

  private void appendCell(Slice cell, ByteBuilder out) {
    byte[] bytes = cell.bytes();
    boolean quoted = needsQuotes(bytes, cell.from(), cell.to());
    if (quoted) {
      out.append('"');
    }
    if (escapeFormulas && isFormula(bytes, cell.from(), cell.to())) {
      out.append('\'');
    }
    int copied = cell.from();
    for (int at = copied; quoted && at < cell.to(); at++) {
      if (bytes[at] == '"') {
        out.append(bytes, copied, at + 1);
        copied = at;
      }
    }
    out.append(bytes, copied, cell.to());
    if (quoted) {
      out.append('"');
    }
    out.append(',');
  }

  private static boolean needsQuotes(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      byte next = bytes[at];
      if (next <= ',' && (next == ',' || next == '"' || next == '\n' || next == '\r')) {
        return true;
      }
    }
    return false;
  }

  /** A sign before nothing but the characters of a number can call nothing, and stays a number. */
  private static boolean isFormula(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= 0 && bytes[at] <= ' ') {
      at++;
    }
    if (at == to) {
      return false;
    }
    return switch (bytes[at]) {
      case '=', '@' -> true;
      case '+', '-' -> skipNumber(bytes, at + 1, to) < to;
      default -> false;
    };
  }

  private static int skipNumber(byte[] bytes, int from, int to) {
    int at = skipDigits(bytes, from, to);
    if (at < to && bytes[at] == '.') {
      at = skipDigits(bytes, at + 1, to);
    }
    if (at > from && at + 1 < to && (bytes[at] | 0x20) == 'e') {
      at = skipDigits(bytes, at + ((bytes[at + 1] == '-' || bytes[at + 1] == '+') ? 2 : 1), to);
    }
    return at;
  }

  private static int skipDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && Digits.isDigit(bytes[at])) {
      at++;
    }
    return at;
  }
}
