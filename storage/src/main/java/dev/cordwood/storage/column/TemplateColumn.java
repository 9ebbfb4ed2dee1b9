package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.token.Templates;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Text split into a few templates and each row's variables, as {@link Templates} describes. Many
 * questions can be settled by looking at each template once; the variables are decoded only when a
 * row is read.
 */
public final class TemplateColumn implements Column {
  private static final int SHORT_TEXT = 32;

  private final TemplateList list;
  private final char[] codes;
  private final int size;
  private final long wordAlphabet;
  private final long variableBytes;
  private final Supplier<Variables> decoder;
  private volatile @Nullable Variables variables;

  /**
   * The placeholders ("slots") of all templates, and their values. The value of a slot in a row is
   * at {@code slotBase(slot) + rank[row]} in the list that the slot's placeholder names.
   *
   * @param firstSlot each template's first slot, and after the last template the number of slots
   * @param slotOffset where each slot's placeholder is in the templates' data
   * @param rank how many earlier rows have the same template
   * @param widths each number's count of digits if it may have leading zeros, otherwise zero
   */
  public record Variables(
      int[] firstSlot,
      int[] slotOffset,
      IntUnaryOperator slotBases,
      char[] rank,
      long[] numbers,
      byte[] widths,
      TextColumn hexWords,
      TextColumn otherWords) {
    /** Only this call makes sure that the slot's values are in their list. */
    public int slotBase(int slot) {
      return slotBases.applyAsInt(slot);
    }
  }

  /**
   * Makes a column whose variables are decoded at first need.
   *
   * @param wordAlphabet the {@link Templates#alphabet} of all word variables together
   * @param variableBytes an estimate of the heap that the variables take
   */
  public TemplateColumn(
      TemplateList list,
      char[] codes,
      int size,
      long wordAlphabet,
      long variableBytes,
      Supplier<Variables> decoder) {
    this.list = list;
    this.codes = codes;
    this.size = size;
    this.wordAlphabet = wordAlphabet;
    this.variableBytes = variableBytes;
    this.decoder = decoder;
  }

  /** The distinct templates. An empty value has the empty template. */
  public TextColumn templates() {
    return list.whole();
  }

  /** The same templates, for a reader that needs only a few of them whole. */
  public TemplateList templateList() {
    return list;
  }

  /** Each row's place in {@link #templates}. */
  public char[] codes() {
    return codes;
  }

  /** False if no word variable can contain this run of ASCII letters and digits, in any case. */
  public boolean wordsMayContain(byte[] bytes, int from, int to) {
    return (Templates.alphabet(bytes, from, to) & ~wordAlphabet) == 0;
  }

  public Variables variables() {
    Variables decoded = variables;
    if (decoded == null) {
      decoded = decoder.get();
      variables = decoded;
    }
    return decoded;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean isEmpty(int row) {
    return list.isEmpty(codes[row]);
  }

  @Override
  public void appendTo(int row, ByteBuilder out) {
    int[] offsets = templates().offsets();
    appendPart(row, offsets[codes[row]], offsets[codes[row] + 1], out);
  }

  /** Appends what a part of the row's template, as a range of the templates' data, stands for. */
  public void appendPart(int row, int from, int to, ByteBuilder out) {
    Variables values = variables();
    int template = codes[row];
    int rank = values.rank[row];
    byte[] text = templates().data();
    int copied = from;
    for (int slot = values.firstSlot[template]; slot < values.firstSlot[template + 1]; slot++) {
      int placeholder = values.slotOffset[slot];
      if (placeholder < from || placeholder >= to) {
        continue;
      }
      appendShort(text, copied, placeholder, out);
      copied = placeholder + 1;
      int index = values.slotBase(slot) + rank;
      switch (text[placeholder]) {
        case Templates.NUMBER -> {
          long number = values.numbers[index];
          Digits.appendPadded(number, Math.max(values.widths[index], Digits.count(number)), out);
        }
        case Templates.HEX_WORD -> values.hexWords.appendTo(index, out);
        default -> values.otherWords.appendTo(index, out);
      }
    }
    appendShort(text, copied, to, out);
  }

  /**
   * Most texts between variables are short, and copying a fixed amount has no branch to mispredict.
   */
  private static void appendShort(byte[] text, int from, int to, ByteBuilder out) {
    if (to - from > SHORT_TEXT || from + SHORT_TEXT > text.length) {
      out.append(text, from, to);
      return;
    }
    byte[] bytes = out.reserve(SHORT_TEXT);
    int at = out.length();
    Bytes.putLong(bytes, at, Bytes.getLong(text, from));
    Bytes.putLong(bytes, at + 8, Bytes.getLong(text, from + 8));
    Bytes.putLong(bytes, at + 16, Bytes.getLong(text, from + 16));
    Bytes.putLong(bytes, at + 24, Bytes.getLong(text, from + 24));
    out.setLength(at + (to - from));
  }

  /** The length of the row's value, which is not printed for it. */
  public int length(int row) {
    Variables values = variables();
    int template = codes[row];
    TextColumn templates = templates();
    int length = templates.length(template);
    for (int slot = values.firstSlot[template]; slot < values.firstSlot[template + 1]; slot++) {
      int index = values.slotBase(slot) + values.rank[row];
      length +=
          switch (templates.data()[values.slotOffset[slot]]) {
                case Templates.NUMBER ->
                    Math.max(values.widths[index], Digits.count(values.numbers[index]));
                case Templates.HEX_WORD -> values.hexWords.length(index);
                default -> values.otherWords.length(index);
              }
              - 1;
    }
    return length;
  }

  @Override
  public long retainedBytes() {
    return 64 + list.retainedBytes() + 4L * codes.length + variableBytes;
  }
}
