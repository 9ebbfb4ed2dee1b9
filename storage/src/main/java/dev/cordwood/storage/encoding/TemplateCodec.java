package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TemplateList;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.Templates;
import dev.cordwood.storage.token.TokenHashes;

/**
 * Text as templates and variables. What a filter looks at comes first:
 *
 * <ol>
 *   <li>the {@linkplain TemplateListCodec templates}, and each row's code;
 *   <li>varints with the alphabet of the word variables, and the variables' decoded size;
 *   <li>for each {@linkplain SlotLayout group} of numbers that is not empty, sized bytes with: a
 *       byte with the width that all are padded to with zeros (or {@link NumberGroups#MIXED_WIDTHS}
 *       and a list of widths), and the list of the numbers;
 *   <li>the hex words as hex and the other words as text, each if there are any.
 * </ol>
 */
final class TemplateCodec {

  private static final TextColumn NO_WORDS = new TextColumn(new byte[0], new int[1], 0);

  private TemplateCodec() {}

  static void write(SplitText text, IntegerEncoder integers, TokenHashes tokens, ByteBuilder out) {
    TextColumn templates = text.templates();
    char[] codes = text.codes();
    SlotLayout layout = new SlotLayout(templates, codes, codes.length);
    Arranged variables = Arranged.of(text, layout);
    TextColumn words = text.words();
    int wordBytes = words.offsets()[words.size()];

    text.addTokens(TemplateListCodec.write(templates, integers, out), tokens);
    CodesCodec.write(codes, codes.length, templates.size(), integers, out);
    out.appendVarLong(Templates.alphabet(words.data(), 0, wordBytes));
    out.appendVarLong(
        9L * layout.numbers() + 4L * words.size() + wordBytes + 8L * layout.slotBase.length);
    writeNumbers(variables, layout, integers, out);
    if (layout.hexWords > 0
        && !HexCodec.tryWrite(reorder(words, variables.hexOrder), integers, out)) {
      throw new IllegalStateException("a hex word is not hex");
    }
    if (layout.otherWords > 0) {
      TextCodec.write(reorder(words, variables.otherOrder), integers, out);
    }
  }

  /**
   * The variables in the order of their layout; for words, their places in the order of the rows.
   */
  private record Arranged(long[] numbers, byte[] widths, int[] hexOrder, int[] otherOrder) {
    // A method of its own: Java compiles one with a hot loop together with all else that it calls.
    static Arranged of(SplitText text, SlotLayout layout) {
      byte[] templates = text.templates().data();
      char[] codes = text.codes();
      long[] numbers = new long[layout.numbers()];
      byte[] widths = new byte[layout.numbers()];
      int[] hexOrder = new int[layout.hexWords];
      int[] otherOrder = new int[layout.otherWords];
      int number = 0;
      int word = 0;
      for (int row = 0; row < codes.length; row++) {
        for (int slot = layout.firstSlot[codes[row]];
            slot < layout.firstSlot[codes[row] + 1];
            slot++) {
          int index = layout.slotBase[slot] + layout.rank[row];
          switch (templates[layout.slotOffset[slot]]) {
            case Templates.NUMBER -> {
              numbers[index] = text.number(number);
              widths[index] = text.digits(number++);
            }
            case Templates.HEX_WORD -> hexOrder[index] = word++;
            default -> otherOrder[index] = word++;
          }
        }
      }
      return new Arranged(numbers, widths, hexOrder, otherOrder);
    }
  }

  private static void writeNumbers(
      Arranged variables, SlotLayout layout, IntegerEncoder integers, ByteBuilder out) {
    ByteBuilder content = new ByteBuilder();
    for (int group = 0; group < layout.groups(); group++) {
      int from = layout.groupStart[group];
      int to = layout.groupStart[group + 1];
      if (from < to) {
        content.clear();
        writeWidths(variables.numbers, variables.widths, from, to, integers, content);
        integers.write(variables.numbers, from, to, content);
        out.appendSized(content.array(), 0, content.length());
      }
    }
  }

  private static void writeWidths(
      long[] numbers, byte[] widths, int from, int to, IntegerEncoder integers, ByteBuilder out) {
    int padded = 0;
    int narrowest = Integer.MAX_VALUE;
    for (int i = from; i < to; i++) {
      narrowest = Math.min(narrowest, widths[i]);
      padded = widths[i] > Digits.count(numbers[i]) ? Math.max(padded, widths[i]) : padded;
    }
    if (padded <= narrowest) {
      out.append(padded);
      return;
    }
    long[] list = integers.buffer(to - from);
    for (int i = from; i < to; i++) {
      list[i - from] = widths[i] > Digits.count(numbers[i]) ? widths[i] : 0;
    }
    out.append(NumberGroups.MIXED_WIDTHS);
    integers.write(list, 0, to - from, out);
  }

  private static TextColumn reorder(TextColumn words, int[] order) {
    TextColumnBuilder reordered = new TextColumnBuilder();
    for (int word : order) {
      reordered.add(words, word);
    }
    return reordered.build();
  }

  /** Reads up to the variables, which must be the last thing in {@code in}. */
  static TemplateColumn read(ByteReader in, int rows) {
    TemplateList templates = TemplateListCodec.read(in);
    char[] codes = CodesCodec.read(in, rows);
    long alphabet = in.readVarLong();
    long variableBytes = in.readVarLong() + in.array().length;
    return new TemplateColumn(
        templates,
        codes,
        rows,
        alphabet,
        variableBytes,
        () -> readVariables(in.fork(), templates.whole(), codes));
  }

  private static TemplateColumn.Variables readVariables(
      ByteReader in, TextColumn templates, char[] codes) {
    SlotLayout layout = new SlotLayout(templates, codes, codes.length);
    NumberGroups groups = new NumberGroups(in, layout);
    TextColumn hexWords = layout.hexWords == 0 ? NO_WORDS : HexCodec.read(in, layout.hexWords);
    TextColumn otherWords =
        layout.otherWords == 0 ? NO_WORDS : TextCodec.read(in, layout.otherWords);
    return new TemplateColumn.Variables(
        layout.firstSlot,
        layout.slotOffset,
        groups,
        layout.rank,
        groups.numbers,
        groups.widths,
        hexWords,
        otherWords);
  }
}
