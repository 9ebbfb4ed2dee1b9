package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;

/**
 * Each row's entry in a dictionary that is ordered by first appearance: a flag byte and a list of
 * numbers. With the flag set, a zero stands for the next unseen entry and the others are one too
 * high, which pays where many entries appear only once.
 */
final class CodesCodec {
  private CodesCodec() {}

  static void write(char[] codes, int rows, int entries, IntegerEncoder integers, ByteBuilder out) {
    boolean marksNew = entries > rows / 8;
    long[] values = integers.buffer(rows);
    if (marksNew) {
      markNew(codes, rows, values);
    } else {
      widen(codes, rows, values);
    }
    out.append(marksNew ? 1 : 0);
    integers.write(values, 0, rows, out);
  }

  static void widen(char[] codes, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = codes[i];
    }
  }

  private static void markNew(char[] codes, int rows, long[] into) {
    for (int row = 0, unseen = 0; row < rows; row++) {
      into[row] = codes[row] == unseen ? 0 : codes[row] + 1L;
      unseen += codes[row] == unseen ? 1 : 0;
    }
  }

  static char[] read(ByteReader in, int rows) {
    boolean marksNew = in.readByte() != 0;
    char[] codes = IntegerDecoder.readChars(in, rows);
    if (marksNew) {
      numberNew(codes);
    }

    return codes;
  }

  private static void numberNew(char[] codes) {
    for (int row = 0, unseen = 0; row < codes.length; row++) {
      // All ones for a new entry. New and known ones alternate too irregularly for a branch.
      int isNew = (codes[row] - 1) >> 31;
      codes[row] = (char) ((unseen & isNew) | ((codes[row] - 1) & ~isNew));
      unseen -= isNew;
    }
  }
}
