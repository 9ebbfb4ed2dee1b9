package dev.cordwood.query.sort;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;

/**
 * A row in a sort is one byte array: the lengths of its key and of the key's first part, which
 * names its partition; the key; then the row, as {@link RowCodec} writes it.
 */
final class Entry {
  static final int KEY = 2 * Integer.BYTES;

  private Entry() {}

  static void begin(ByteBuilder entry) {
    entry.clear();
    entry.appendLong(0);
  }

  static void endPartition(ByteBuilder entry) {
    Bytes.putInt(entry.array(), Integer.BYTES, entry.length());
  }

  static void endKey(ByteBuilder entry) {
    Bytes.putInt(entry.array(), 0, entry.length());
  }

  static int keyEnd(byte[] entry) {
    return Bytes.getInt(entry, 0);
  }

  static int partitionEnd(byte[] entry) {
    return Bytes.getInt(entry, Integer.BYTES);
  }

  static int compare(byte[] a, byte[] b) {
    return Arrays.compareUnsigned(a, KEY, keyEnd(a), b, KEY, keyEnd(b));
  }

  static boolean samePartition(byte[] a, byte[] b) {
    return Bytes.equal(a, KEY, partitionEnd(a), b, KEY, partitionEnd(b));
  }

  /** With the array's header and the reference to it. */
  static long retainedBytes(byte[] entry) {
    return entry.length + 32L;
  }
}
