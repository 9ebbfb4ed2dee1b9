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
    for (int row = 0, unseen = 0; row < rows; row++) {
      if (!marksNew) {
        values[row] = codes[row];
      } else if (codes[row] == unseen) {
        values[row] = 0;
        unseen++;
      } else {
        values[row] = codes[row] + 1L;
      }
    }
    out.append(marksNew ? 1 : 0);
    integers.write(values, 0, rows, out);
  }

  static char[] read(ByteReader in, int rows) {
    boolean marksNew = in.readByte() != 0;
    char[] codes = IntegerDecoder.readChars(in, rows);
    for (int row = 0, unseen = 0; marksNew && row < rows; row++) {
      int code = codes[row];
      codes[row] = (char) (code == 0 ? unseen : code - 1);
      unseen += code == 0 ? 1 : 0;
    }
    return codes;
  }
}
