package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.Templates;
import dev.cordwood.storage.token.TokenHashes;
import java.util.Arrays;

/** Values split into templates and variables, in row order. It is reused from column to column. */
final class SplitText {
  private final BytesTable templates = new BytesTable();
  private final TextColumnBuilder words = new TextColumnBuilder();
  private final ByteBuilder template = new ByteBuilder();
  private final Slice value = new Slice();
  private char[] codes = new char[0];
  private long[] numbers = new long[64];
  private byte[] digits = new byte[64];
  private int numberCount;
  private long textBytes;

  private final Templates.VariableSink variables =
      new Templates.VariableSink() {
        @Override
        public void number(long number, int digitCount) {
          addNumber(number, digitCount);
        }

        @Override
        public void word(byte placeholder, byte[] bytes, int from, int to) {
          words.add(bytes, from, to);
        }
      };

  void split(Gathered values) {
    templates.clear();
    words.clear();
    numberCount = 0;
    textBytes = 0;
    codes = new char[values.size()];
    int[][] codeBySourceTemplate = new int[values.sources()][];
    for (int row = 0; row < codes.length; row++) {
      if (values.leaf(row) instanceof TemplateColumn source) {
        if (codeBySourceTemplate[values.source(row)] == null) {
          codeBySourceTemplate[values.source(row)] = new int[source.templates().size()];
        }
        codes[row] =
            (char) move(source, values.place(row), codeBySourceTemplate[values.source(row)]);
      } else {
        values.read(row, value);
        template.clear();
        Templates.split(value.bytes(), value.from(), value.to(), template, variables);
        codes[row] = (char) templates.add(template.array(), 0, template.length());
        textBytes += value.length();
      }
    }
  }

  /** Takes over a row that is split already, and returns its code here. */
  private int move(TemplateColumn source, int row, int[] codesPlusOne) {
    int sourceCode = source.codes()[row];
    if (codesPlusOne[sourceCode] == 0) {
      source.templates().read(sourceCode, value);
      codesPlusOne[sourceCode] = templates.add(value) + 1;
    }
    TemplateColumn.Variables from = source.variables();
    int wordBytesBefore = words.value().length();
    textBytes += source.templates().length(sourceCode);
    for (int slot = from.firstSlot()[sourceCode]; slot < from.firstSlot()[sourceCode + 1]; slot++) {
      int index = from.slotBase(slot) + from.rank()[row];
      textBytes--;
      switch (source.templates().data()[from.slotOffset()[slot]]) {
        case Templates.NUMBER -> {
          int width = Math.max(from.widths()[index], Digits.count(from.numbers()[index]));
          addNumber(from.numbers()[index], width);
          textBytes += width;
        }
        case Templates.HEX_WORD -> words.add(from.hexWords(), index);
        default -> words.add(from.otherWords(), index);
      }
    }
    textBytes += words.value().length() - wordBytesBefore;
    return codesPlusOne[sourceCode] - 1;
  }

  private void addNumber(long number, int digitCount) {
    if (numberCount == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * numberCount);
      digits = Arrays.copyOf(digits, 2 * numberCount);
    }
    numbers[numberCount] = number;
    digits[numberCount++] = (byte) digitCount;
  }

  /** Adds the tokens of the variables, and of {@code fixed}, which stands for the templates. */
  void addTokens(TextColumn fixed, TokenHashes tokens) {
    for (int i = 0; i < fixed.size(); i++) {
      tokens.addTemplate(fixed.data(), fixed.offsets()[i], fixed.offsets()[i + 1]);
    }

    for (int i = 0; i < numberCount; i++) {
      tokens.number(numbers[i], digits[i]);
    }
    TextColumn all = words();
    for (int i = 0; i < all.size(); i++) {
      tokens.word(Templates.OTHER_WORD, all.data(), all.offsets()[i], all.offsets()[i + 1]);
    }
  }

  int variables() {
    return numberCount + words.size();
  }

  /** The length of all values together. */
  long textBytes() {
    return textBytes;
  }

  TextColumn templates() {
    return TextColumn.viewOf(templates);
  }

  char[] codes() {
    return codes;
  }

  long number(int i) {
    return numbers[i];
  }

  byte digits(int i) {
    return digits[i];
  }

  TextColumn words() {
    return words.build();
  }
}
