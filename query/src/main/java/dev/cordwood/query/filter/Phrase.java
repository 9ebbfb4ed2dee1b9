package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Utf8;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The word, phrase, prefix and substring filters, and {@code i(...)}: text that is not empty, and
 * at its bounded ends does not cut a word. In any case, both sides are compared in lower case.
 */
final class Phrase implements ValueTest {
  private final Needle needle;
  private final byte[] text;
  private final boolean hasDigit;

  Phrase(Needle wanted) {
    text = wanted.anyCase() ? lowerCase(wanted.text()) : wanted.text();
    needle = new Needle(text, wanted.boundedStart(), wanted.boundedEnd(), wanted.anyCase());
    hasDigit = Needle.hasDigit(text, 0, text.length);
  }

  private static byte[] lowerCase(byte[] text) {
    ByteBuilder lower = new ByteBuilder(text.length);
    for (int at = 0; at < text.length; ) {
      int codePoint = Utf8.codePointAt(text, at, text.length);
      if (codePoint == Utf8.MALFORMED) {
        lower.append(text[at]);
      } else {
        lower.appendCodePoint(Character.toLowerCase(codePoint));
      }
      at += Utf8.width(codePoint);
    }
    return lower.toArray();
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return endOfFirst(bytes, from, to) >= 0;
  }

  /** Where the first occurrence ends, or -1. */
  int endOfFirst(byte[] bytes, int from, int to) {
    if (needle.anyCase()) {
      return endOfFirstInAnyCase(bytes, from, to);
    }
    int start = Bytes.indexOf(bytes, from, to, text);
    while (start >= 0 && cutsWord(bytes, from, start, start + text.length, to)) {
      start = Bytes.indexOf(bytes, start + 1, to, text);
    }
    return start < 0 ? -1 : start + text.length;
  }

  private int endOfFirstInAnyCase(byte[] bytes, int from, int to) {
    int first = text[0] | 0x20;
    for (int start = from; start < to; start++) {
      if (bytes[start] < 0 || (bytes[start] | 0x20) == first) {
        int end = endInAnyCase(bytes, start, to);
        if (end >= 0 && !cutsWord(bytes, from, start, end, to)) {
          return end;
        }
        start += Utf8.width(Utf8.codePointAt(bytes, start, to)) - 1;
      }
    }
    return -1;
  }

  private int endInAnyCase(byte[] bytes, int start, int to) {
    int at = start;
    for (int matched = 0; matched < text.length; ) {
      if (at == to) {
        return -1;
      }
      int wanted = Utf8.codePointAt(text, matched, text.length);
      int found = Utf8.codePointAt(bytes, at, to);
      boolean same =
          found == Utf8.MALFORMED
              ? wanted == Utf8.MALFORMED && bytes[at] == text[matched]
              : Character.toLowerCase(found) == wanted;
      if (!same) {
        return -1;
      }
      matched += Utf8.width(wanted);
      at += Utf8.width(found);
    }
    return at;
  }

  private boolean cutsWord(byte[] bytes, int from, int start, int end, int to) {
    return (needle.boundedStart() && WordBounds.cutsAtStart(bytes, from, start, end))
        || (needle.boundedEnd() && WordBounds.cutsAtEnd(bytes, start, end, to));
  }

  @Override
  public Effort effort() {
    return Effort.SEARCH;
  }

  @Override
  public List<Clue> clues() {
    return Clue.of(needle);
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    if (hasDigit) {
      return Verdict.SOME;
    }
    if (matches(bytes, from, to)) {
      return Verdict.ALL;
    }
    // Text without a digit can hide only in a word variable, and only with an open end.
    return !isBounded() && Needle.hasWordPlaceholder(bytes, from, to) ? Verdict.SOME : Verdict.NONE;
  }

  private boolean isBounded() {
    return needle.boundedStart() && needle.boundedEnd();
  }

  @Override
  public @Nullable NumberSpan span(NumberColumn.Kind kind, int scale) {
    if (!isBounded()) {
      return null;
    }
    long whole = Digits.parse(text, 0, text.length);
    if (kind == NumberColumn.Kind.DECIMAL && scale == 0 && whole >= 0) {
      return NumberSpan.only(whole, NumberSpan.Fit.MAGNITUDES);
    }
    boolean address = kind == NumberColumn.Kind.IPV4 && Ipv4.parse(text, 0, text.length) >= 0;
    return address ? NumberSpan.ofSpelling(text, kind, scale) : null;
  }
}
