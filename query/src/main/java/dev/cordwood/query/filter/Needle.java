package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.token.Templates;
import dev.cordwood.storage.token.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/**
 * Text that a value contains, and the traces that this leaves in the value's bytes, tokens and
 * template. The flags mean what they do in {@link Tokens#of}.
 */
record Needle(byte[] text, boolean boundedStart, boolean boundedEnd, boolean anyCase) {
  private static final byte[] HEX_WORD = {Templates.HEX_WORD};
  private static final byte[] OTHER_WORD = {Templates.OTHER_WORD};

  /** The only ASCII letters with a case outside ASCII, and those cases. */
  private static final String FOLDED = "iks";

  private static final String IRREGULAR = "\u0130\u212a\u017f";

  static Needle bounded(byte[] text) {
    return new Needle(text, true, true, false);
  }

  static Needle open(byte[] text) {
    return new Needle(text, false, false, false);
  }

  Tokens tokens() {
    return Tokens.of(text, boundedStart, boundedEnd, anyCase);
  }

  /** The part that probes can look for, which may be empty: they know the cases of ASCII only. */
  Needle searchablePart() {
    if (!anyCase) {
      return this;
    }
    int bestStart = 0;
    int bestEnd = 0;
    for (int start = 0, at = 0; at < text.length; at++) {
      if (text[at] < 0) {
        start = at + 1;
      } else if (at + 1 - start > bestEnd - bestStart) {
        bestStart = start;
        bestEnd = at + 1;
      }
    }
    return new Needle(
        Arrays.copyOfRange(text, bestStart, bestEnd),
        boundedStart && bestStart == 0,
        boundedEnd && bestEnd == text.length,
        true);
  }

  /** The letters outside ASCII that a value may have in place of this needle's own. */
  List<String> irregularCases() {
    List<String> cases = new ArrayList<>();
    String letters = anyCase ? new String(text, UTF_8) : "";
    for (int i = 0; i < FOLDED.length(); i++) {
      char letter = FOLDED.charAt(i);
      if (letters.indexOf(letter) >= 0 || letters.indexOf(Character.toUpperCase(letter)) >= 0) {
        cases.add(IRREGULAR.substring(i, i + 1));
      }
    }
    return cases;
  }

  /**
   * Adds probes of which one is in the template of every value with this needle. Whole segments
   * have a known template. An open end may be part of a longer segment, and so of a word variable.
   */
  void addTemplateProbes(TemplateColumn column, List<Probe> probes) {
    int coreStart = coreStart();
    int coreEnd = coreEnd();
    ByteBuilder core = new ByteBuilder();
    Templates.appendTemplate(text, coreStart, coreEnd, core);
    if (anyCase && hasWordPlaceholder(core.array(), 0, core.length())) {
      // Which of the two placeholders a word gets depends on its case.
      probes.add(new Probe(HEX_WORD, false));
      probes.add(new Probe(OTHER_WORD, false));
      return;
    }
    for (byte[] head : formsOfPart(column, 0, coreStart)) {
      for (byte[] tail : formsOfPart(column, coreEnd, text.length)) {
        ByteBuilder form = new ByteBuilder();
        form.append(head);
        form.append(core);
        form.append(tail);
        probes.add(new Probe(form.toArray(), anyCase));
      }
    }
  }

  /** How a part of a segment can show in a template. */
  private List<byte[]> formsOfPart(TemplateColumn column, int from, int to) {
    ByteBuilder withNumbers = new ByteBuilder();
    boolean hex = true;
    for (int at = from; at < to; at++) {
      hex &= HexFormat.isHexDigit(text[at]);
      if (!Digits.isDigit(text[at])) {
        withNumbers.append(text[at]);
      } else if (at == from || !Digits.isDigit(text[at - 1])) {
        withNumbers.append(Templates.NUMBER);
      }
    }
    if (from == to || !column.wordsMayContain(text, from, to)) {
      return List.of(withNumbers.toArray());
    }
    return hex
        ? List.of(withNumbers.toArray(), OTHER_WORD, HEX_WORD)
        : List.of(withNumbers.toArray(), OTHER_WORD);
  }

  /** The greatest number variable that a value with this needle has, or {@link Clue#NO_NUMBER}. */
  long requiredNumber() {
    long[] greatest = {Clue.NO_NUMBER};
    Templates.VariableSink sink =
        new Templates.VariableSink() {
          @Override
          public void number(long value, int digits) {
            greatest[0] = Math.max(greatest[0], value);
          }

          @Override
          public void word(byte placeholder, byte[] bytes, int from, int to) {}
        };
    if (!anyCase) {
      Templates.split(text, coreStart(), coreEnd(), new ByteBuilder(), sink);
    }
    return greatest[0];
  }

  /** Where the segments begin that are whole in every value with this needle. */
  private int coreStart() {
    int start = 0;
    while (!boundedStart && start < text.length && Templates.isSegmentByte(text[start])) {
      start++;
    }
    return start;
  }

  private int coreEnd() {
    int start = coreStart();
    int end = text.length;
    while (!boundedEnd && end > start && Templates.isSegmentByte(text[end - 1])) {
      end--;
    }
    return end;
  }

  static boolean hasDigit(byte[] bytes, int from, int to) {
    return Templates.nextDigit(bytes, from, to) < to;
  }

  static boolean hasWordPlaceholder(byte[] template, int from, int to) {
    int at = Templates.nextDigit(template, from, to);
    while (at < to && template[at] == Templates.NUMBER) {
      at = Templates.nextDigit(template, at + 1, to);
    }
    return at < to;
  }
}
