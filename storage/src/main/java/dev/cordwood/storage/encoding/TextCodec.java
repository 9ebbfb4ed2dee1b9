package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.TextColumn;

/** Any values: the list of their lengths, and a blob of them end to end. */
final class TextCodec {
  private TextCodec() {}

  static void write(TextColumn values, IntegerEncoder integers, ByteBuilder out) {
    writeLengths(values, integers, out);
    Compression.TEXT.write(values.data(), 0, values.offsets()[values.size()], out);
  }

  static void writeLengths(TextColumn values, IntegerEncoder integers, ByteBuilder out) {
    integers.write(lengths(values, integers.buffer(values.size())), 0, values.size(), out);
  }

  private static long[] lengths(TextColumn values, long[] into) {
    for (int i = 0; i < values.size(); i++) {
      into[i] = values.length(i);
    }
    return into;
  }

  static TextColumn read(ByteReader in, int count) {
    int[] offsets = readOffsets(in, count);
    byte[] data = new byte[offsets[count]];
    Compression.read(in, data, data.length);
    return new TextColumn(data, offsets, count);
  }

  static int[] readOffsets(ByteReader in, int count) {
    return addUp(IntegerDecoder.read(in, count));
  }

  private static int[] addUp(long[] lengths) {
    int count = lengths.length;
    int[] offsets = new int[count + 1];
    for (int i = 0, end = 0; i < count; i++) {
      end += (int) lengths[i];
      offsets[i + 1] = end;
    }
    return offsets;
  }
}
