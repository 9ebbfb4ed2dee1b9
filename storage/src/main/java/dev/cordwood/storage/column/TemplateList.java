package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A column's distinct templates. Where structured text, such as JSON, makes nearly every row's
 * template a new one, they are kept as sequences of shared <i>pieces</i>, which are far less to
 * store and to search. A piece may end only after a quote that a comma or a space follows.
 */
public final class TemplateList {
  private static final char[][] WHOLE = {};

  private final TextColumn pieces;
  private final char[][] piecesByPlace;
  private final int size;
  private final int bytes;
  private volatile @Nullable TextColumn joined;

  /** Templates that are not cut. */
  public TemplateList(TextColumn templates) {
    this(templates, WHOLE, templates.size(), templates.offsets()[templates.size()]);
    joined = templates;
  }

  /**
   * Templates in pieces.
   *
   * @param piecesByPlace the first piece of each template, the second of each, and so on; a
   *     template that has fewer is padded with an empty one
   * @param bytes the length of all templates together
   */
  public TemplateList(TextColumn pieces, char[][] piecesByPlace, int size, int bytes) {
    this.pieces = pieces;
    this.piecesByPlace = piecesByPlace;
    this.size = size;
    this.bytes = bytes;
  }

  /** The first place after {@code from} where a piece may end, or {@code to}. */
  public static int nextCut(byte[] text, int from, int to) {
    int quote = Bytes.indexOf(text, from, to - 1, (byte) '"');
    while (quote >= 0 && text[quote + 1] != ',' && text[quote + 1] != ' ') {
      quote = Bytes.indexOf(text, quote + 1, to - 1, (byte) '"');
    }
    return quote < 0 ? to : quote + 1;
  }

  public int size() {
    return size;
  }

  public boolean isCut() {
    return piecesByPlace.length > 0;
  }

  public TextColumn pieces() {
    return pieces;
  }

  /** The numbers of the pieces of the first {@code count} templates, ascending. */
  public int[] piecesOf(int[] templates, int count) {
    BitSet used = new BitSet(pieces.size());
    for (char[] place : piecesByPlace) {
      for (int i = 0; i < count; i++) {
        used.set(place[templates[i]]);
      }
    }
    return used.stream().toArray();
  }

  /** Keeps those of the first {@code count} templates that have a piece marked with 1. */
  public int keepWithMarkedPiece(byte[] marks, int[] templates, int count) {
    byte[] hits = new byte[size];
    for (char[] place : piecesByPlace) {
      for (int template = 0; template < size; template++) {
        hits[template] |= marks[place[template]];
      }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      templates[kept] = templates[i];
      kept += hits[templates[i]];
    }
    return kept;
  }

  /** Points {@code into} at one template, without joining the others. */
  public void read(int template, Slice into) {
    TextColumn whole = joined;
    if (whole != null) {
      whole.read(template, into);
      return;
    }
    ByteBuilder text = into.scratch();
    append(template, text);
    into.set(text);
  }

  public boolean isEmpty(int template) {
    return pieces.isEmpty(isCut() ? piecesByPlace[0][template] : template);
  }

  /** All templates, which are joined at first need. */
  public TextColumn whole() {
    TextColumn whole = joined;
    if (whole == null) {
      ByteBuilder text = new ByteBuilder(bytes);
      int[] offsets = new int[size + 1];
      for (int template = 0; template < size; template++) {
        append(template, text);
        offsets[template + 1] = text.length();
      }
      whole = new TextColumn(text.array(), offsets, size);
      joined = whole;
    }
    return whole;
  }

  private void append(int template, ByteBuilder out) {
    for (char[] place : piecesByPlace) {
      if (pieces.isEmpty(place[template])) {
        return;
      }
      pieces.appendTo(place[template], out);
    }
  }

  long retainedBytes() {
    return pieces.retainedBytes() + (isCut() ? bytes + (4L + 2L * piecesByPlace.length) * size : 0);
  }
}
