package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.TextColumn;
import java.util.Arrays;

/**
 * Lower-case hex, such as trace ids, at two digits a byte: a byte that is 1 if the values are
 * UUIDs, whose dashes are left out; the list of their lengths; and a sized blob in which each value
 * starts a new byte, so that zstd finds the repeated ones.
 */
final class HexCodec {
  private static final int UUID_LENGTH = 36;
  private static final int[] UUID_GROUPS = {8, 4, 4, 4, 12};
  private static final byte[] NIBBLES = new byte[256];

  static {
    Arrays.fill(NIBBLES, (byte) -1);
    for (int nibble = 0; nibble < 16; nibble++) {
      NIBBLES[Character.forDigit(nibble, 16)] = (byte) nibble;
    }
  }

  private HexCodec() {}

  /** Whether a column that starts with this value is worth a try. */
  static boolean suits(byte[] bytes, int from, int to) {
    return to - from >= 8 && pack(bytes, from, to, isUuid(bytes, from, to), new ByteBuilder());
  }

  private static boolean isUuid(byte[] bytes, int from, int to) {
    return to - from == UUID_LENGTH && bytes[from + UUID_GROUPS[0]] == '-';
  }

  /** Writes the values if they are all hex or all UUIDs, apart from empty ones. */
  static boolean tryWrite(TextColumn values, IntegerEncoder integers, ByteBuilder out) {
    byte[] data = values.data();
    int[] offsets = values.offsets();
    ByteBuilder packed = new ByteBuilder(offsets[values.size()] / 2 + values.size());
    boolean uuids = false;
    for (int i = 0; i < values.size(); i++) {
      if (!values.isEmpty(i)) {
        uuids = packed.length() == 0 ? isUuid(data, offsets[i], offsets[i + 1]) : uuids;
        if (!pack(data, offsets[i], offsets[i + 1], uuids, packed)) {
          return false;
        }
      }
    }
    out.append(uuids ? 1 : 0);
    TextCodec.writeLengths(values, integers, out);
    Compression.PLANE.writeSized(packed, out);
    return true;
  }

  private static boolean pack(byte[] bytes, int from, int to, boolean uuid, ByteBuilder out) {
    if (!uuid) {
      return packDigits(bytes, from, to, out);
    }
    boolean valid = to - from == UUID_LENGTH;
    for (int group = 0, at = from; valid && group < UUID_GROUPS.length; group++) {
      int end = at + UUID_GROUPS[group];
      valid = packDigits(bytes, at, end, out) && (end == to || bytes[end] == '-');
      at = end + 1;
    }
    return valid;
  }

  private static boolean packDigits(byte[] bytes, int from, int to, ByteBuilder out) {
    byte[] packed = out.reserve((to - from + 1) / 2);
    int length = out.length();
    int seen = 0;
    for (int at = from; at < to; at += 2) {
      int first = NIBBLES[bytes[at] & 0xff];
      int second = at + 1 < to ? NIBBLES[bytes[at + 1] & 0xff] : 0;
      seen |= first | second;
      packed[length++] = (byte) (first | second << 4);
    }
    out.setLength(length);
    return seen >= 0;
  }

  static TextColumn read(ByteReader in, int count) {
    boolean uuids = in.readByte() != 0;
    int[] offsets = TextCodec.readOffsets(in, count);
    int packedLength = in.readVarInt();
    // Both arrays have room for a last step that runs over the end.
    byte[] packed = new byte[packedLength + Integer.BYTES];
    Compression.read(in, packed, packedLength);
    byte[] data = new byte[offsets[count] + Long.BYTES];
    if (!uuids && 2L * packedLength == offsets[count]) {
      // No value ends in half a byte, so their ends do not matter.
      unpackDigits(packed, 0, data, 0, offsets[count]);
    } else {
      unpackEach(packed, uuids, data, offsets, count);
    }
    return new TextColumn(data, offsets, count);
  }

  private static void unpackEach(
      byte[] packed, boolean uuids, byte[] data, int[] offsets, int count) {
    int source = 0;
    for (int i = 0; i < count; i++) {
      int at = offsets[i];
      if (!uuids) {
        source = unpackDigits(packed, source, data, at, offsets[i + 1]);
      } else if (at < offsets[i + 1]) {
        for (int digits : UUID_GROUPS) {
          source = unpackDigits(packed, source, data, at, at + digits);
          data[at + digits] = '-';
          at += digits + 1;
        }
      }
    }
  }

  private static int unpackDigits(byte[] packed, int source, byte[] data, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long nibbles = Integer.toUnsignedLong(Bytes.getInt(packed, source + ((at - from) >>> 1)));
      nibbles = (nibbles | nibbles << 16) & 0x0000ffff0000ffffL;
      nibbles = (nibbles | nibbles << 8) & 0x00ff00ff00ff00ffL;
      nibbles = (nibbles | nibbles << 4) & 0x0f0f0f0f0f0f0f0fL;
      long letters = (nibbles + 6 * Bytes.EACH_BYTE) >>> 4 & Bytes.EACH_BYTE;
      Bytes.putLong(data, at, nibbles + '0' * Bytes.EACH_BYTE + letters * ('a' - '0' - 10));
    }
    return source + (to - from + 1) / 2;
  }
}
