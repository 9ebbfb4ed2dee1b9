package dev.cordwood.query.gotext;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.query.value.Words;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A replacement for a regular expression's matches, which may name the groups of each. */
public final class Expansion {
  /** Text, then the first of some groups that took part in the match. */
  private record Piece(byte[] text, int[] groups) {}

  private final Piece[] pieces;

  private Expansion(List<Piece> pieces) {
    this.pieces = pieces.toArray(Piece[]::new);
  }

  public static Expansion of(String replacement, List<String> groupNames) {
    return of(replacement.getBytes(UTF_8), groupNames);
  }

  /** Reads {@code $name}, <code>${name}</code> and {@code $$}. Any other dollar sign is text. */
  public static Expansion of(byte[] bytes, List<String> groupNames) {
    List<Piece> pieces = new ArrayList<>();
    Map<String, int[]> groupsByName = new HashMap<>();
    ByteBuilder text = new ByteBuilder();
    int to = bytes.length;
    for (int at = 0; at < to; ) {
      int next = at + 1 < to ? bytes[at + 1] : 0;
      int nameFrom = next == '{' ? at + 2 : at + 1;
      int nameTo = bytes[at] == '$' ? Words.endOfWord(bytes, nameFrom, to) : nameFrom;
      if (nameTo > nameFrom && (next != '{' || (nameTo < to && bytes[nameTo] == '}'))) {
        String name = new String(bytes, nameFrom, nameTo - nameFrom, UTF_8);
        int[] groups = groupsByName.computeIfAbsent(name, _ -> groupsCalled(name, groupNames));
        pieces.add(new Piece(text.toArray(), groups));
        text.clear();
        at = next == '{' ? nameTo + 1 : nameTo;
      } else {
        text.append(bytes[at]);
        at += (bytes[at] == '$' && next == '$') ? 2 : 1;
      }
    }
    pieces.add(new Piece(text.toArray(), new int[0]));
    return new Expansion(pieces);
  }

  private static int[] groupsCalled(String name, List<String> groupNames) {
    return IntStream.range(0, groupNames.size())
        .filter(group -> name.equals(Integer.toString(group)) || name.equals(groupNames.get(group)))
        .toArray();
  }

  /** Appends the replacement for the matcher's current match in {@code text}. */
  public void append(RegexMatcher matcher, byte[] text, ByteBuilder out) {
    append(matcher, text, out, () -> {});
  }

  /** Likewise, running {@code check} after each group, so that it can stop a huge result early. */
  public void append(RegexMatcher matcher, byte[] text, ByteBuilder out, Runnable check) {
    for (Piece piece : pieces) {
      out.append(piece.text);
      for (int group : piece.groups) {
        if (matcher.start(group) >= 0) {
          out.append(text, matcher.start(group), matcher.end(group));
          break;
        }
      }
      check.run();
    }
  }
}
