package dev.cordwood.query.regex;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * Finds the groups of the first match by following all paths at once (Pike's method). It is slower
 * than the {@link Backtracker}, but its memory does not grow with the text.
 */
final class LockstepSearch {
  private final Program program;
  private final byte[] bytes;
  private final int from;
  private final int to;
  private final BitSet seen = new BitSet();
  private final Deque<Path> pending = new ArrayDeque<>();

  /** The paths that wait at the current place, the most preferred first. */
  private List<Path> waiting = new ArrayList<>();

  private record Path(int step, int[] slots) {}

  LockstepSearch(Program program, byte[] bytes, int from, int to) {
    this.program = program;
    this.bytes = bytes;
    this.from = from;
    this.to = to;
  }

  /** Fills {@code slots} with the first match of the text that begins at or after {@code start}. */
  boolean search(int start, int[] slots) {
    int[] unset = new int[slots.length];
    Arrays.fill(unset, -1);
    boolean found = false;
    for (int at = start; ; ) {
      if (!found) {
        follow(new Path(program.start, unset), at);
      }
      List<Path> current = waiting;
      waiting = new ArrayList<>();
      seen.clear();
      int after = at == to ? to : at + Program.width(bytes, at, to);
      for (Path path : current) {
        if (!(program.steps[path.step()] instanceof Program.Consume(CharSet set, int next))) {
          System.arraycopy(path.slots(), 0, slots, 0, slots.length);
          found = true;
          break;
        }
        if (at < to && set.contains(Program.characterAt(bytes, at, to))) {
          follow(new Path(next, path.slots()), after);
        }
      }
      if (at == to || (waiting.isEmpty() && (found || program.isAnchored()))) {
        return found;
      }
      at = after;
      if (waiting.isEmpty()) {
        at = program.skipToCandidate(bytes, at, to);
        seen.clear();
      }
    }
  }

  /** Takes the steps that read nothing, and leaves each branch waiting. */
  private void follow(Path origin, int at) {
    for (Path path = origin; path != null; path = pending.poll()) {
      if (seen.get(path.step())) {
        continue;
      }
      seen.set(path.step());
      switch (program.steps[path.step()]) {
        case Program.Consume _, Program.Accept _ -> waiting.add(path);
        case Program.Fork(int first, int second, _) -> {
          pending.push(new Path(second, path.slots()));
          pending.push(new Path(first, path.slots()));
        }
        case Program.Save(int slot, int next) -> {
          int[] slots = path.slots().clone();
          slots[slot] = at;
          pending.push(new Path(next, slots));
        }
        case Program.Check(Anchor anchor, int next) -> {
          if (anchor.holdsAt(bytes, from, to, at)) {
            pending.push(new Path(next, path.slots()));
          }
        }
      }
    }
  }
}
