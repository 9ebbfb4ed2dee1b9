package dev.cordwood.storage.encoding;

import dev.cordwood.storage.block.ColumnSummary.Bounds;
import dev.cordwood.storage.block.ColumnSummary.Encoding;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.NumberColumn.Kind;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.TokenHashes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a column's encoding and writes it in {@link ChunkFormat}. Only the layouts are fixed: the
 * thresholds here may change freely. It keeps buffers, so one thread uses it.
 */
public final class ChunkEncoder {
  /** Entries of a dictionary this small stay plain text, as each is read many times. */
  private static final int SMALL_DICTIONARY = 256;

  private static final int FEWEST_FOR_TEMPLATES = 16;

  /** Integers this large may be ids that someone looks up; for smaller ones bounds are enough. */
  private static final long SMALLEST_ID = 1_000_000;

  private final IntegerEncoder integers = new IntegerEncoder();
  private final DictionaryFinder dictionaries = new DictionaryFinder();
  private final NumberRecognizer numbers = new NumberRecognizer();
  private final SplitText split = new SplitText();
  private final TextColumnBuilder copy = new TextColumnBuilder();
  private final Slice first = new Slice();
  private final TokenHashes tokens = new TokenHashes();

  /**
   * What was written.
   *
   * @param textBytes the length of all values as text
   * @param hasTokens whether {@link #tokens} has all tokens of the values
   */
  public record Written(
      Encoding encoding,
      int presentRows,
      long textBytes,
      @Nullable Bounds bounds,
      int dictionaryEntries,
      boolean hasTokens) {}

  /** The tokens of the column last written. */
  public TokenHashes tokens() {
    return tokens;
  }

  /** Writes values of which at least one is not empty. */
  public Written write(Gathered values, ByteBuilder out) {
    tokens.clear();
    DictionaryColumn dictionary = dictionaries.find(values, false);
    if (dictionary == null) {
      return writeValues(values, true, out);
    }
    if (dictionary.entries().size() > SMALL_DICTIONARY) {
      // So many numbers are smaller and quicker as they are.
      NumberColumn asNumbers = numbers.recognize(values);
      if (asNumbers != null) {
        return writeNumbers(asNumbers, out);
      }
    }
    return writeDictionary(dictionary, out);
  }

  /** The values as a dictionary, however many entries it has; valid until the next use. */
  public DictionaryColumn toDictionary(Gathered values) {
    return Objects.requireNonNull(dictionaries.find(values, true));
  }

  /** Writes a result of {@link #toDictionary}. */
  public Written writeDictionary(DictionaryColumn dictionary, ByteBuilder out) {
    tokens.clear();
    TextColumn entries = (TextColumn) dictionary.entries();
    int rows = dictionary.size();
    if (entries.size() == 1) {
      out.append(ChunkFormat.tagOf(Encoding.CONSTANT));
      TextCodec.write(entries, integers, out);
      addTokens(entries);
      NumberColumn number = numbers.recognize(Gathered.of(entries));
      Bounds bounds = number == null ? null : boundsOf(number);
      return new Written(Encoding.CONSTANT, rows, (long) rows * entries.length(0), bounds, 0, true);
    }
    out.append(ChunkFormat.tagOf(Encoding.DICTIONARY));
    out.appendVarLong(entries.size());
    CodesCodec.write(dictionary.codes(), rows, entries.size(), integers, out);
    Written inner = writeValues(Gathered.of(entries), entries.size() > SMALL_DICTIONARY, out);
    return withTotals(dictionary.codes(), rows, entries, inner);
  }

  private static Written withTotals(char[] codes, int rows, TextColumn entries, Written inner) {
    int present = 0;
    long textBytes = 0;
    for (int row = 0; row < rows; row++) {
      int length = entries.length(codes[row]);
      present += Math.min(length, 1);
      textBytes += length;
    }
    return new Written(
        Encoding.DICTIONARY, present, textBytes, inner.bounds, entries.size(), inner.hasTokens);
  }

  public Written writeNumbers(NumberColumn column, ByteBuilder out) {
    tokens.clear();
    Encoding encoding = ChunkFormat.encodingOf(column.kind());
    out.append(ChunkFormat.tagOf(encoding));
    NumberCodec.write(column, integers, out);
    Bounds bounds = boundsOf(column);
    boolean ids =
        column.kind() == Kind.DECIMAL
            && column.scale() == 0
            && (bounds.max() >= SMALLEST_ID || bounds.min() <= -SMALLEST_ID);
    if (ids) {
      addTokens(column);
    }

    int present = presentRows(column);
    return new Written(encoding, present, present * typicalLength(bounds), bounds, 0, ids);
  }

  // Only statistics use a number column's length as text, so it is not worth printing each value.
  private static long typicalLength(Bounds bounds) {
    return switch (bounds.kind()) {
      case DECIMAL -> Digits.count(Math.abs(bounds.min() / 2 + bounds.max() / 2));
      case IPV4 -> 13;
      case TIME -> 24;
    };
  }

  private Written writeValues(Gathered values, boolean allowTemplates, ByteBuilder out) {
    NumberColumn asNumbers = numbers.recognize(values);
    if (asNumbers != null) {
      return writeNumbers(asNumbers, out);
    }
    int start = out.length();
    values.readFirstPresent(first);
    if (HexCodec.suits(first.bytes(), first.from(), first.to())) {
      TextColumn text = values.copyTo(copy);
      out.append(ChunkFormat.tagOf(Encoding.HEX));
      if (HexCodec.tryWrite(text, integers, out)) {
        return written(Encoding.HEX, text);
      }
      out.setLength(start);
    }
    if (allowTemplates && values.size() >= FEWEST_FOR_TEMPLATES) {
      split.split(values);
      if (split.variables() > 0) {
        return writeTemplates(out);
      }
    }
    TextColumn text = values.copyTo(copy);
    out.append(ChunkFormat.tagOf(Encoding.TEXT));
    TextCodec.write(text, integers, out);
    return written(Encoding.TEXT, text);
  }

  private Written writeTemplates(ByteBuilder out) {
    out.append(ChunkFormat.tagOf(Encoding.TEMPLATE));
    TemplateCodec.write(split, integers, tokens, out);
    char[] codes = split.codes();
    int present = presentRows(new DictionaryColumn(codes, split.templates(), codes.length));
    return new Written(Encoding.TEMPLATE, present, split.textBytes(), null, 0, true);
  }

  private Written written(Encoding encoding, TextColumn text) {
    addTokens(text);
    return new Written(encoding, presentRows(text), text.offsets()[text.size()], null, 0, true);
  }

  private void addTokens(TextColumn text) {
    for (int i = 0; i < text.size(); i++) {
      if (!text.isEmpty(i)) {
        tokens.addText(text.data(), text.offsets()[i], text.offsets()[i + 1]);
      }
    }
  }

  private void addTokens(NumberColumn column) {
    for (int row = 0; row < column.size(); row++) {
      if (!column.isEmpty(row)) {
        tokens.number(Math.abs(column.values()[row]), 0);
      }
    }
  }

  private static int presentRows(Column column) {
    int present = 0;
    for (int row = 0; row < column.size(); row++) {
      present += column.isEmpty(row) ? 0 : 1;
    }
    return present;
  }

  private static Bounds boundsOf(NumberColumn column) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int row = 0; row < column.size(); row++) {
      if (!column.isEmpty(row)) {
        min = Math.min(min, column.values()[row]);
        max = Math.max(max, column.values()[row]);
      }
    }
    return new Bounds(column.kind(), column.scale(), min, max);
  }
}
