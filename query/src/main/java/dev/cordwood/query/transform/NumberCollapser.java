package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Puts {@code <N>} for the numbers in a text, and optionally names for familiar groups of them. */
final class NumberCollapser {
  private static final byte[] NUMBER = "<N>".getBytes(UTF_8);
  private static final int SHORTEST_HEX = 4;
  private static final boolean[] HEX = new boolean[256];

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
    for (int b = 0; b < HEX.length; b++) {
      HEX[b] = HexFormat.isHexDigit(b);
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

  static boolean isHex(byte b) {
    return HEX[b & 0xff];
  }

  /** Whether a run of hex digits, some of them letters, is a number and not just a word. */
  static boolean isHexNumber(int length) {
    return length >= SHORTEST_HEX && length % 2 == 0;
  }

  static void append(Slice value, boolean prettify, ByteBuilder out) {
    byte[] bytes = value.bytes();
    int from = value.from();
    int to = value.to();
    int outStart = out.length();
    int copied = from;
    for (int at = from; at < to; at++) {
      if (!isHex(bytes[at])) {
        continue;
      }
      int start = at;
      int allBits = 0;
      while (at < to && isHex(bytes[at])) {
        allBits |= bytes[at++];
      }
      boolean decimal = allBits <= '?';
      if ((decimal || isHexNumber(at - start))
          && (start == from || MAY_PRECEDE[bytes[start - 1] & 0xff])
          && (at == to || MAY_FOLLOW[bytes[at] & 0xff])) {
        out.append(bytes, copied, start);
        out.append(NUMBER);
        copied = at;
      }
    }
    out.append(bytes, copied, to);
    for (int i = 0; prettify && i < GROUPS.size(); i++) {
      name(GROUPS.get(i), out, outStart);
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
