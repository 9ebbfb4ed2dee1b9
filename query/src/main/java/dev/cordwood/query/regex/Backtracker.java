package dev.cordwood.query.regex;

import java.util.Arrays;

/**
 * Finds the groups of the first match by trying paths in order of preference. It never tries a fork
 * twice at one place, which keeps time linear but takes a bit for each such pair: see {@link
 * #canSearch}.
 */
final class Backtracker {
  private static final int MAX_BITS = 1 << 20;

  private final Program program;
  private long[] tried = new long[16];
  private int lastTriedWord;

  /** Pairs of a step and a place to resume at, or of a negated slot and the value to restore. */
  private int[] stack = new int[64];

  private int depth;

  Backtracker(Program program) {
    this.program = program;
  }

  boolean canSearch(int length) {
    return (length + 1L) * program.forks <= MAX_BITS;
  }

  /** Fills {@code slots} with the first match of the text that begins at or after {@code start}. */
  boolean search(byte[] bytes, int from, int to, int start, int[] slots) {
    int words = (to - start + 1) * program.forks / Long.SIZE + 1;
    if (tried.length < words) {
      tried = new long[Math.max(words, 2 * tried.length)];
    } else {
      Arrays.fill(tried, 0, lastTriedWord + 1, 0);
    }
    lastTriedWord = 0;
    Arrays.fill(slots, -1);
    for (int at = start; !matchAt(bytes, from, to, start, at, slots); ) {
      if (at == to || program.isAnchored()) {
        return false;
      }
      at = program.skipToCandidate(bytes, at + Program.width(bytes, at, to), to);
    }
    return true;
  }

  private boolean matchAt(byte[] bytes, int from, int to, int origin, int start, int[] slots) {
    Program.Step[] steps = program.steps;
    int step = program.start;
    int at = start;
    depth = 0;
    while (true) {
      Program.Step current = steps[step];
      step = -1;
      if (current instanceof Program.Consume(CharSet set, int next)) {
        if (at < to && set.contains(Program.characterAt(bytes, at, to))) {
          at += Program.width(bytes, at, to);
          step = next;
        }
      } else if (current instanceof Program.Fork(int first, int second, int number)) {
        if (markTried((at - origin) * program.forks + number)) {
          push(second, at);
          step = first;
        }
      } else if (current instanceof Program.Save(int slot, int next)) {
        push(~slot, slots[slot]);
        slots[slot] = at;
        step = next;
      } else if (current instanceof Program.Check(Anchor anchor, int next)) {
        step = anchor.holdsAt(bytes, from, to, at) ? next : -1;
      } else {
        return true;
      }
      while (step < 0) {
        if (depth == 0) {
          return false;
        }
        at = stack[--depth];
        step = stack[--depth];
        if (step < 0) {
          slots[~step] = at;
        }
      }
    }
  }

  private boolean markTried(int bit) {
    int word = bit >>> 6;
    long before = tried[word];
    tried[word] = before | 1L << bit;
    lastTriedWord = Math.max(lastTriedWord, word);
    return (before >>> bit & 1) == 0;
  }

  private void push(int step, int value) {
    if (depth == stack.length) {
      stack = Arrays.copyOf(stack, 2 * depth);
    }
    stack[depth++] = step;
    stack[depth++] = value;
  }
}
