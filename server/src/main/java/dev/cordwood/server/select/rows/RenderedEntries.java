package dev.cordwood.server.select.rows;

import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.Arrays;

/** The cells of a dictionary column. An entry is rendered when a row first needs it. */
final class RenderedEntries implements Cells {
  private final char[] codes;
  private final byte[][] rendered;
  private final Cells entries;

  RenderedEntries(char[] codes, int entryCount, Cells entries) {
    this.codes = codes;
    this.rendered = new byte[entryCount][];
    this.entries = entries;
  }

  @Override
  public void append(int row, ByteBuilder out) {
    int code = codes[row];
    byte[] cell = rendered[code];
    if (cell != null) {
      out.append(cell);
      return;
    }
    int start = out.length();
    entries.append(code, out);
    rendered[code] = Arrays.copyOfRange(out.array(), start, out.length());
  }
}
