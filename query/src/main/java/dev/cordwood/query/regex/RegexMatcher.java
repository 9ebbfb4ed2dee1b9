package dev.cordwood.query.regex;

import dev.cordwood.storage.bytes.Slice;

/**
 * Walks over the matches in a text, and tells where their groups are. One thread reuses it for many
 * texts. Places are indexes into the text's array.
 */
public final class RegexMatcher {
  private final Program program;
  private final Regex regex;
  private final Backtracker backtracker;
  private final int[] slots;
  private byte[] bytes = {};
  private int from;
  private int to;
  private int next;
  private int previousEnd;

  RegexMatcher(Regex regex, Program program) {
    this.program = program;
    this.regex = regex;
    backtracker = new Backtracker(program);
    slots = new int[program.slots];
  }

  public RegexMatcher reset(byte[] text, int textFrom, int textTo) {
    bytes = text;
    from = textFrom;
    to = textTo;
    next = textFrom;
    previousEnd = -1;
    return this;
  }

  public RegexMatcher reset(Slice text) {
    return reset(text.bytes(), text.from(), text.to());
  }

  /** Moves to the next match. Matches do not overlap, and an empty one never touches the last. */
  public boolean find() {
    if (next == from && !regex.find(bytes, from, to)) {
      next = to + 1;
    }
    while (next <= to && searchFrom(next)) {
      int end = end(0);
      boolean empty = start(0) == end;
      next = !empty ? end : end + (end < to ? Program.width(bytes, end, to) : 1);
      if (!empty || end != previousEnd) {
        previousEnd = end;
        return true;
      }
    }
    next = to + 1;
    return false;
  }

  private boolean searchFrom(int start) {
    return backtracker.canSearch(to - start)
        ? backtracker.search(bytes, from, to, start, slots)
        : new LockstepSearch(program, bytes, from, to).search(start, slots);
  }

  /** Where a group of the current match starts, or -1 if it took no part. Group 0 is the match. */
  public int start(int group) {
    return slots[2 * group];
  }

  /** Where a group of the current match ends, or -1 if it took no part. */
  public int end(int group) {
    return slots[2 * group + 1];
  }

  /** Points {@code into} at a group of the current match, which is empty if it took no part. */
  public void read(int group, Slice into) {
    into.set(bytes, Math.max(start(group), 0), Math.max(end(group), 0));
  }
}
