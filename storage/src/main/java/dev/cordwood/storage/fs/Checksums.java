package dev.cordwood.storage.fs;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import java.util.zip.CRC32C;

/** Every range that is read on its own is a <i>section</i>: content, then its CRC32C. */
public final class Checksums {
  public static final int BYTES = Integer.BYTES;

  private Checksums() {}

  public static int of(byte[] bytes, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, to - from);
    return (int) crc.getValue();
  }

  /** Makes a section of all that {@code out} holds after {@code start}. */
  public static void seal(ByteBuilder out, int start) {
    out.appendInt(of(out.array(), start, out.length()));
  }

  public static boolean isIntact(byte[] bytes, int from, int to) {
    return to - from > BYTES && of(bytes, from, to - BYTES) == Bytes.getInt(bytes, to - BYTES);
  }
}
