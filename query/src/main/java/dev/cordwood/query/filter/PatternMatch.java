package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** {@code pattern_match(...)}: literal texts with a {@link Placeholder} between each two. */
final class PatternMatch implements ValueTest {
  /**
   * Once an attempt that failed has read this far for one placeholder, later ones do not enter that
   * stretch the same way again. Time would otherwise be quadratic in the length of a word.
   */
  private static final int LONG_STRETCH = 256;

  private final List<byte[]> literals = new ArrayList<>();
  private final List<Placeholder> placeholders = new ArrayList<>();
  private final boolean atStart;
  private final boolean atEnd;

  PatternMatch(byte[] pattern, boolean atStart, boolean atEnd) {
    this.atStart = atStart;
    this.atEnd = atEnd;
    int copied = 0;
    for (int at = 0; at < pattern.length; at++) {
      for (Placeholder placeholder : Placeholder.values()) {
        byte[] name = ("<" + placeholder + ">").getBytes(US_ASCII);
        if (isAt(name, pattern, at, pattern.length)) {
          literals.add(Arrays.copyOfRange(pattern, copied, at));
          placeholders.add(placeholder);
          copied = at + name.length;
        }
      }
    }
    literals.add(Arrays.copyOfRange(pattern, copied, pattern.length));
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    int longPart = -1;
    int longStart = 0;
    int longEnd = 0;
    int start = atStart ? from : nextStart(bytes, from, from, to);
    for (; start >= 0; start = atStart ? -1 : nextStart(bytes, from, start + 1, to)) {
      int at = skip(literals.getFirst(), bytes, start, to);
      boolean noted = false;
      for (int part = 0; part < placeholders.size() && at >= 0; part++) {
        if (part == longPart
            && at > longStart
            && at < longEnd
            && opensAlike(bytes[at], bytes[longStart])) {
          at = -1;
          break;
        }
        int end = placeholders.get(part).end(bytes, at, to);
        int reach = end < 0 ? ~end : end;
        if (!noted && reach - at > LONG_STRETCH) {
          noted = true;
          longPart = part;
          longStart = at;
          longEnd = reach - 1;
        }
        at = end < 0 ? -1 : skip(literals.get(part + 1), bytes, end, to);
      }
      if (at >= 0 && (!atEnd || at == to)) {
        return true;
      }
    }
    return false;
  }

  private static boolean opensAlike(byte a, byte b) {
    return a == b || (!Quoting.isQuote(a) && !Quoting.isQuote(b));
  }

  /** The first place from {@code resume} on where a match may start, or -1. */
  private int nextStart(byte[] bytes, int from, int resume, int to) {
    if (resume > to) {
      return -1;
    }
    if (literals.getFirst().length > 0 || placeholders.isEmpty()) {
      return Bytes.indexOf(bytes, resume, to, literals.getFirst());
    }
    for (int at = resume; at < to; at++) {
      if (at == from || placeholders.getFirst().mayFollow(bytes[at - 1])) {
        return at;
      }
    }
    return -1;
  }

  private static int skip(byte[] literal, byte[] bytes, int at, int to) {
    return isAt(literal, bytes, at, to) ? at + literal.length : -1;
  }

  private static boolean isAt(byte[] text, byte[] bytes, int at, int to) {
    return to - at >= text.length && Bytes.equal(bytes, at, at + text.length, text, 0, text.length);
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public List<Clue> clues() {
    return literals.stream()
        .sorted((a, b) -> b.length - a.length)
        .limit(Clue.MOST_PER_TEST)
        .flatMap(literal -> Clue.of(Needle.open(literal)).stream())
        .toList();
  }
}
