package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.column.TemplateList;
import dev.cordwood.storage.column.TextColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link TemplateList}: a varint count of templates, and a byte with the most pieces that one
 * has. If that is zero, the templates follow as text. Otherwise: varints with the templates' total
 * length and the count of pieces; the pieces as text, the first of them the empty one; and for each
 * place the list of every template's piece there.
 */
final class TemplateListCodec {
  /** Less text than this is quick to read as it is. */
  private static final int FEWEST_BYTES_TO_CUT = 16 << 10;

  private static final int MOST_PLACES = 32;

  private TemplateListCodec() {}

  /** Returns text that has the same tokens as the templates: they, or their pieces. */
  static TextColumn write(TextColumn templates, IntegerEncoder integers, ByteBuilder out) {
    int size = templates.size();
    BytesTable table = new BytesTable();
    List<char[]> places = cut(templates, table);
    out.appendVarLong(size);
    out.append(places.size());
    if (places.isEmpty()) {
      TextCodec.write(templates, integers, out);
      return templates;
    }
    TextColumn pieces = TextColumn.viewOf(table);
    out.appendVarLong(templates.offsets()[size]);
    out.appendVarLong(pieces.size());
    TextCodec.write(pieces, integers, out);
    for (char[] place : places) {
      long[] list = integers.buffer(size);
      CodesCodec.widen(place, size, list);
      integers.write(list, 0, size, out);
    }
    return pieces;
  }

  /**
   * Goes place by place, so that each place's pieces get neighbouring numbers. None if it fails to
   * pay.
   */
  private static List<char[]> cut(TextColumn templates, BytesTable pieces) {
    int size = templates.size();
    int[] offsets = templates.offsets();
    byte[] data = templates.data();
    int left = offsets[size];
    if (left < FEWEST_BYTES_TO_CUT) {
      return List.of();
    }
    pieces.add(data, 0, 0);
    int[] cursors = Arrays.copyOf(offsets, size);
    List<char[]> places = new ArrayList<>();
    while (left > 0) {
      char[] place = new char[size];
      places.add(place);
      int piece = 0;
      for (int template = 0; template < size; template++) {
        int from = cursors[template];
        int end = offsets[template + 1];
        int to = places.size() == MOST_PLACES ? end : TemplateList.nextCut(data, from, end);
        piece = pieces.holds(piece, data, from, to) ? piece : pieces.add(data, from, to);
        if (piece > Character.MAX_VALUE
            || pieces.offsets()[pieces.size()] > offsets[size] / 3 * 2) {
          return List.of();
        }
        place[template] = (char) piece;
        cursors[template] = to;
        left -= to - from;
      }
    }
    return places;
  }

  static TemplateList read(ByteReader in) {
    int size = in.readVarInt();
    char[][] places = new char[in.readByte()][];
    if (places.length == 0) {
      return new TemplateList(TextCodec.read(in, size));
    }
    int bytes = in.readVarInt();
    TextColumn pieces = TextCodec.read(in, in.readVarInt());
    for (int place = 0; place < places.length; place++) {
      places[place] = IntegerDecoder.readChars(in, size);
    }
    return new TemplateList(pieces, places, size, bytes);
  }
}
