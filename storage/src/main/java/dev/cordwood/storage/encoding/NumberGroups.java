package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteReader;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntUnaryOperator;

/**
 * The number variables of a template column. A group is decoded when one of its slots is first
 * read.
 */
final class NumberGroups implements IntUnaryOperator {
  static final int MIXED_WIDTHS = 255;

  private static final int DECODED = 0;

  final long[] numbers;
  final byte[] widths;
  private final SlotLayout layout;
  private final byte[] bytes;

  /** Where each group starts in the bytes, until it is decoded. */
  private final AtomicIntegerArray starts;

  /** Passes over the groups in {@code in}. */
  NumberGroups(ByteReader in, SlotLayout layout) {
    this.layout = layout;
    this.bytes = in.array();
    numbers = new long[layout.numbers()];
    widths = new byte[layout.numbers()];
    starts = new AtomicIntegerArray(layout.groups());
    for (int group = 0; group < layout.groups(); group++) {
      if (layout.groupStart[group] < layout.groupStart[group + 1]) {
        starts.setPlain(group, in.skip(in.readVarInt()));
      }
    }
  }

  /** Where a slot's values start in their list, which has them by then. */
  @Override
  public int applyAsInt(int slot) {
    int group = layout.groupOf[slot];
    if (group >= 0 && starts.get(group) != DECODED) {
      decode(group);
    }
    return layout.slotBase[slot];
  }

  private synchronized void decode(int group) {
    int start = starts.get(group);
    if (start != DECODED) {
      ByteReader in = new ByteReader(bytes, start, bytes.length);
      int from = layout.groupStart[group];
      int to = layout.groupStart[group + 1];
      readWidths(in, from, to);
      IntegerDecoder.read(in, numbers, from, to);
      starts.set(group, DECODED);
    }
  }

  private void readWidths(ByteReader in, int from, int to) {
    int width = in.readByte();
    if (width != MIXED_WIDTHS) {
      Arrays.fill(widths, from, to, (byte) width);
      return;
    }
    char[] list = IntegerDecoder.readChars(in, to - from);
    for (int i = from; i < to; i++) {
      widths[i] = (byte) list[i - from];
    }
  }
}
