package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Words;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** {@code replace_regexp}. A field that a row lacks stays absent. */
final class ReplaceRegexp {
  /** Text, then the first of some groups that took part in the match. */
  private record Piece(byte[] text, int[] groups) {}

  private final RegexMatcher matcher;
  private final Piece[] replacement;
  private final long limit;
  private final Allowance allowance;

  private ReplaceRegexp(
      RegexMatcher matcher, Piece[] replacement, long limit, Allowance allowance) {
    this.matcher = matcher;
    this.replacement = replacement;
    this.limit = limit;
    this.allowance = allowance;
  }

  static Function<Allowance, Rewrite> compile(Transform.ReplaceRegexp pipe) {
    Regex regex = Regex.compile(pipe.pattern());
    Piece[] replacement = parse(pipe.replacement().bytes(), regex.groupNames());
    return allowance ->
        Rewrite.ofValue(
            pipe.field(),
            pipe.field(),
            allowance,
            new ReplaceRegexp(regex.matcher(), replacement, pipe.limit(), allowance)::append);
  }

  /** Reads {@code $name}, <code>${name}</code> and {@code $$}. Any other dollar sign is text. */
  private static Piece[] parse(byte[] bytes, List<String> groupNames) {
    List<Piece> pieces = new ArrayList<>();
    ByteBuilder text = new ByteBuilder();
    int to = bytes.length;
    for (int at = 0; at < to; ) {
      int next = at + 1 < to ? bytes[at + 1] : 0;
      int nameFrom = next == '{' ? at + 2 : at + 1;
      int nameTo = bytes[at] == '$' ? Words.endOfWord(bytes, nameFrom, to) : nameFrom;
      if (nameTo > nameFrom && (next != '{' || (nameTo < to && bytes[nameTo] == '}'))) {
        String name = new String(bytes, nameFrom, nameTo - nameFrom, UTF_8);
        int[] groups =
            IntStream.range(0, groupNames.size())
                .filter(
                    group ->
                        name.equals(Integer.toString(group)) || name.equals(groupNames.get(group)))
                .toArray();
        pieces.add(new Piece(text.toArray(), groups));
        text.clear();
        at = next == '{' ? nameTo + 1 : nameTo;
      } else {
        text.append(bytes[at]);
        at += (bytes[at] == '$' && next == '$') ? 2 : 1;
      }
    }
    pieces.add(new Piece(text.toArray(), new int[0]));
    return pieces.toArray(Piece[]::new);
  }

  private void append(Slice value, ByteBuilder out) {
    if (value.isEmpty()) {
      return;
    }
    int start = out.length();
    int at = value.from();
    matcher.reset(value);
    for (long left = limit; left > 0 && matcher.find(); left--) {
      out.append(value.bytes(), at, matcher.start(0));
      for (Piece piece : replacement) {
        out.append(piece.text);
        appendGroup(piece.groups, value.bytes(), out);
        allowance.checkValue(out, start);
      }
      at = matcher.end(0);
    }
    out.append(value.bytes(), at, value.to());
  }

  private void appendGroup(int[] groups, byte[] bytes, ByteBuilder out) {
    for (int group : groups) {
      if (matcher.start(group) >= 0) {
        out.append(bytes, matcher.start(group), matcher.end(group));
        return;
      }
    }
  }
}
