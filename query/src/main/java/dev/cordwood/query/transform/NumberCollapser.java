package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Puts {@code <N>} for the numbers in a text, and optionally names for familiar groups of them. */
final class NumberCollapser {
  private static final byte[] NUMBER = "<N>".getBytes(UTF_8);
  private static final int SHORTEST_HEX = 4;
  private static final int SMALLEST_GROUP = 3;

  /** What each byte adds to a run of hex digits, or zero if it ends the run. */
  private static final byte[] WEIGHTS = new byte[256];

  /** Letters may touch a number only as its unit or base, or as in a timestamp or a version. */
  private static final boolean[] MAY_PRECEDE = neighbours("hmsvxTX");

  private static final boolean[] MAY_FOLLOW = neighbours("hmnsuTZ");

  /** In the order in which they apply. Each name is shorter than its pattern. */
  private static final List<Group> GROUPS =
      List.of(
          Group.of("<N>-<N>-<N>-<N>-<N>", "<UUID>"),
          Group.of("<N>.<N>.<N>.<N>", "<IP4>"),
          Group.of("<N>:<N>:<N>", "<TIME>", ".<N>", ",<N>"),
          Group.of("<N>-<N>-<N>", "<DATE>"),
          Group.of("<N>/<N>/<N>", "<DATE>"),
          Group.of("<DATE>T<TIME>", "<DATETIME>", "Z", "+<N>:<N>", "-<N>:<N>"),
          Group.of("<DATE> <TIME>", "<DATETIME>", "Z", "+<N>:<N>", "-<N>:<N>"));

  static {
    for (int b = 0; b < WEIGHTS.length; b++) {
      WEIGHTS[b] = (byte) (Digits.isDigit(b) ? SHORTEST_HEX : HexFormat.isHexDigit(b) ? 1 : 0);
    }
  }

  /** A pattern, its name, and the endings of which one may belong to it. */
  private record Group(byte[] pattern, byte[] name, List<byte[]> endings) {
    static Group of(String pattern, String name, String... endings) {
      return new Group(
          pattern.getBytes(UTF_8),
          name.getBytes(UTF_8),
          Stream.of(endings).map(each -> each.getBytes(UTF_8)).toList());
    }
  }

  private NumberCollapser() {}

  private static boolean[] neighbours(String letters) {
    boolean[] allowed = new boolean[256];
    for (int b = 0; b < allowed.length; b++) {
      allowed[b] = !Templates.isSegmentByte((byte) b) || letters.indexOf(b) >= 0;
    }
    return allowed;
  }

  /** Whether decimal digits in place of the byte at {@code at} collapse, however many they are. */
  static boolean collapsesAnyNumberAt(Slice text, int at) {
    return (at == text.from() || MAY_PRECEDE[text.bytes()[at - 1] & 0xff])
        && (at + 1 == text.to() || MAY_FOLLOW[text.bytes()[at + 1] & 0xff]);
  }

  private static boolean isHex(byte b) {
    return WEIGHTS[b & 0xff] != 0;
  }

  /** Whether a run of hex digits, some of them letters, is a number and not just a word. */
  static boolean isHexNumber(int length) {
    return length >= SHORTEST_HEX && length % 2 == 0;
  }

  /**
   * Appends the text with its numbers collapsed. False means that {@link #prettify} would change
   * nothing.
   */
  static boolean collapse(Slice value, ByteBuilder out) {
    byte[] bytes = value.bytes();
    int from = value.from();
    int to = value.to();
    int copied = from;
    int chain = 0;
    boolean grouped = false;
    for (int at = nextCandidate(bytes, from, to); at < to; at = nextCandidate(bytes, at, to)) {
      int start = at;
      while (start > from && isHex(bytes[start - 1])) {
        start--;
      }
      boolean decimal = start == at;
      while (at < to && isHex(bytes[at])) {
        decimal &= bytes[at++] <= '9';
      }
      if ((decimal || isHexNumber(at - start))
          && (start == from || MAY_PRECEDE[bytes[start - 1] & 0xff])
          && (at == to || MAY_FOLLOW[bytes[at] & 0xff])) {
        chain = start == copied + 1 ? chain + 1 : 1;
        grouped |= chain >= SMALLEST_GROUP;
        out.append(bytes, copied, start);
        out.append(NUMBER);
        copied = at;
      }
    }
    out.append(bytes, copied, to);
    return grouped || Bytes.indexOf(bytes, from, to, (byte) '<') >= 0;
  }

  /**
   * The first digit or fourth hex letter in a row. Words are passed without a branch at each
   * letter.
   */
  private static int nextCandidate(byte[] bytes, int from, int to) {
    int run = 0;
    for (int at = from; at < to; at++) {
      int weight = WEIGHTS[bytes[at] & 0xff];
      run = (run + weight) & (-weight >> 31);
      if (run >= SHORTEST_HEX) {
        return at;
      }
    }
    return to;
  }

  /** Names the groups in the collapsed text that starts at {@code from}. */
  static void prettify(ByteBuilder text, int from) {
    for (int i = 0; i < GROUPS.size(); i++) {
      name(GROUPS.get(i), text, from);
    }
  }

  private static void name(Group group, ByteBuilder text, int from) {
    byte[] bytes = text.array();
    int to = text.length();
    int at = from;
    text.setLength(from);
    // The text only shrinks, so it is rewritten where it lies.
    for (int found; (found = Bytes.indexOf(bytes, at, to, group.pattern)) >= 0; ) {
      text.append(bytes, at, found);
      text.append(group.name);
      at = found + group.pattern.length;
      at += endingLength(group, bytes, at, to);
    }
    if (at == from) {
      text.setLength(to);
    } else {
      text.append(bytes, at, to);
    }
  }

  private static int endingLength(Group group, byte[] bytes, int at, int to) {
    for (int i = 0; i < group.endings.size(); i++) {
      byte[] ending = group.endings.get(i);
      if (Bytes.equal(bytes, at, Math.min(at + ending.length, to), ending, 0, ending.length)) {
        return ending.length;
      }
    }
    return 0;
  }
}
