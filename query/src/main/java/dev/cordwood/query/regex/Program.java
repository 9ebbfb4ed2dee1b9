package dev.cordwood.query.regex;

import dev.cordwood.storage.bytes.Utf8;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** A pattern as a nondeterministic automaton over code points. Steps refer to others by number. */
final class Program {
  static final int REPLACEMENT_CHARACTER = 0xfffd;

  private static final int MAX_STEPS = 200_000;

  /** A search for groups may keep a copy of their places at every step. */
  private static final int MAX_STEPS_TIMES_GROUPS = 4_000_000;

  sealed interface Step {}

  record Consume(CharSet set, int next) implements Step {}

  /** Tries {@code first}, then {@code second}. Forks are numbered from zero. */
  record Fork(int first, int second, int number) implements Step {}

  /** Records the current place as the start (even slot) or end (odd slot) of a group. */
  record Save(int slot, int next) implements Step {}

  record Check(Anchor anchor, int next) implements Step {}

  record Accept() implements Step {}

  final Step[] steps;
  final int start;
  final int forks;
  final int slots;

  /** Which bytes can begin a match anywhere but at the text's start. */
  private final boolean[] firstBytes = new boolean[256];

  private final boolean anchored;

  Program(String pattern, Node root, int groups) {
    Compiler compiler = new Compiler(pattern, Math.min(MAX_STEPS, MAX_STEPS_TIMES_GROUPS / groups));
    start = compiler.compile(new Node.Group(root, 0), compiler.add(new Accept()));
    steps = compiler.steps.toArray(Step[]::new);
    forks = compiler.forks;
    slots = 2 * groups;
    anchored = !findFirstBytes();
  }

  /** The character at a place. A malformed byte reads as U+FFFD; see {@link #width}. */
  static int characterAt(byte[] bytes, int at, int to) {
    int codePoint = bytes[at] >= 0 ? bytes[at] : Utf8.codePointAt(bytes, at, to);
    return codePoint == Utf8.MALFORMED ? REPLACEMENT_CHARACTER : codePoint;
  }

  /** How many bytes the character at a place takes. */
  static int width(byte[] bytes, int at, int to) {
    return bytes[at] >= 0 ? 1 : Utf8.width(Utf8.codePointAt(bytes, at, to));
  }

  /** Whether matches can begin only at the text's start. */
  boolean isAnchored() {
    return anchored;
  }

  /** The first place from {@code at}, which is past the text's start, where a match may begin. */
  int skipToCandidate(byte[] bytes, int at, int to) {
    int place = at;
    while (place < to && !firstBytes[bytes[place] & 0xff]) {
      place++;
    }
    return place;
  }

  private boolean findFirstBytes() {
    boolean any = false;
    BitSet seen = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      int step = pending.pop();
      if (seen.get(step)) {
        continue;
      }
      seen.set(step);
      switch (steps[step]) {
        case Consume(CharSet set, _) -> {
          any = true;
          for (int b = 0; b < firstBytes.length; b++) {
            firstBytes[b] |= b < 0x80 ? set.contains(b) : !set.isAscii();
          }
        }
        case Fork(int first, int second, _) -> pending.addAll(List.of(first, second));
        case Save(_, int next) -> pending.push(next);
        case Check(Anchor anchor, int next) ->
            pending.push(anchor == Anchor.TEXT_START ? step : next);
        case Accept _ -> {
          any = true;
          Arrays.fill(firstBytes, true);
        }
      }
    }
    return any;
  }

  /** Builds steps back to front, so that each knows what follows it. */
  private static final class Compiler {
    private final String pattern;
    private final List<Step> steps = new ArrayList<>();
    private int forks;
    private int budget;

    Compiler(String pattern, int budget) {
      this.pattern = pattern;
      this.budget = budget;
    }

    int add(Step step) {
      steps.add(step);
      return steps.size() - 1;
    }

    int compile(Node node, int next) {
      if (--budget < 0) {
        throw new RegexException(pattern, "it is too large once its repetitions are written out");
      }
      return switch (node) {
        case Node.Char(CharSet set) -> add(new Consume(set, next));
        case Node.Assertion(Anchor anchor) -> add(new Check(anchor, next));
        case Node.Group(Node body, int number) ->
            add(new Save(2 * number, compile(body, add(new Save(2 * number + 1, next)))));
        case Node.Repeat repeat -> compileRepeat(repeat, next);
        case Node.Sequence(List<Node> items) -> {
          int first = next;
          for (Node item : items.reversed()) {
            first = compile(item, first);
          }
          yield first;
        }
        case Node.Choice(List<Node> options) -> {
          int first = compile(options.getLast(), next);
          for (int i = options.size() - 2; i >= 0; i--) {
            first = add(fork(compile(options.get(i), next), first, true));
          }
          yield first;
        }
      };
    }

    private int compileRepeat(Node.Repeat repeat, int next) {
      int first = next;
      int required = repeat.min();
      if (repeat.max() == Node.UNBOUNDED) {
        int loop = add(new Accept());
        first = compile(repeat.body(), loop);
        steps.set(loop, fork(first, next, repeat.greedy()));
        // As (x+)?, a star prefers what Perl prefers even if x can match the empty text.
        if (required-- == 0) {
          first = canBeEmpty(repeat.body()) ? add(fork(first, next, repeat.greedy())) : loop;
        }
      }
      for (int i = repeat.min(); i < repeat.max(); i++) {
        first = add(fork(compile(repeat.body(), first), next, repeat.greedy()));
      }
      for (int i = 0; i < required; i++) {
        first = compile(repeat.body(), first);
      }
      return first;
    }

    private Fork fork(int more, int done, boolean greedy) {
      return greedy ? new Fork(more, done, forks++) : new Fork(done, more, forks++);
    }

    private static boolean canBeEmpty(Node node) {
      return switch (node) {
        case Node.Char _ -> false;
        case Node.Assertion _ -> true;
        case Node.Group(Node body, _) -> canBeEmpty(body);
        case Node.Repeat(Node body, int min, _, _) -> min == 0 || canBeEmpty(body);
        case Node.Sequence(List<Node> items) -> items.stream().allMatch(Compiler::canBeEmpty);
        case Node.Choice(List<Node> options) -> options.stream().anyMatch(Compiler::canBeEmpty);
      };
    }
  }
}
