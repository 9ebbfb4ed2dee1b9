package dev.cordwood.storage.encoding;

import dev.cordwood.storage.block.ColumnSummary.Encoding;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn.Kind;
import java.util.List;

/**
 * A <i>chunk</i> is one column of one block: a byte with the tag of its encoding, then
 *
 * <ul>
 *   <li>for a constant, the value as text;
 *   <li>for a dictionary, a varint count of entries, the codes, and the entries as a chunk;
 *   <li>otherwise what the encoding's codec writes.
 * </ul>
 */
public final class ChunkFormat {
  /** An encoding's tag is its place here. Add to the end only. */
  private static final List<Encoding> BY_TAG =
      List.of(
          Encoding.CONSTANT,
          Encoding.DICTIONARY,
          Encoding.TEXT,
          Encoding.HEX,
          Encoding.TEMPLATE,
          Encoding.DECIMAL,
          Encoding.IPV4,
          Encoding.TIME);

  private ChunkFormat() {}

  public static int tagOf(Encoding encoding) {
    return BY_TAG.indexOf(encoding);
  }

  public static Encoding encodingOf(int tag) {
    return BY_TAG.get(tag);
  }

  public static Encoding encodingOf(Kind kind) {
    return switch (kind) {
      case DECIMAL -> Encoding.DECIMAL;
      case IPV4 -> Encoding.IPV4;
      case TIME -> Encoding.TIME;
    };
  }

  public static Kind kindOf(Encoding encoding) {
    return switch (encoding) {
      case DECIMAL -> Kind.DECIMAL;
      case IPV4 -> Kind.IPV4;
      case TIME -> Kind.TIME;
      default -> throw new IllegalArgumentException(encoding + " holds no numbers");
    };
  }

  public static Column decode(ByteReader in, int rows) {
    Encoding encoding = encodingOf(in.readByte());
    return switch (encoding) {
      case CONSTANT -> new ConstantColumn(TextCodec.read(in, 1).data(), rows);
      case DICTIONARY -> {
        int entries = in.readVarInt();
        yield new DictionaryColumn(CodesCodec.read(in, rows), decode(in, entries), rows);
      }
      case TEXT -> TextCodec.read(in, rows);
      case HEX -> HexCodec.read(in, rows);
      case TEMPLATE -> TemplateCodec.read(in, rows);
      case DECIMAL, IPV4, TIME -> NumberCodec.read(in, kindOf(encoding), rows);
    };
  }
}
