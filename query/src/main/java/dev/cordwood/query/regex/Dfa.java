package dev.cordwood.query.regex;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Says whether a text matches with one table look-up a character. The table is filled as texts need
 * it, and starts afresh when full, so memory is bounded and time stays linear.
 *
 * <p>Threads share the table and read it without a lock: a cell changes only once, from unknown to
 * its final value, and a stale "unknown" merely leads to the lock.
 */
final class Dfa {
  private static final int UNKNOWN = 0;
  private static final int MATCHED = -1;
  private static final int FAILED = -2;
  private static final int FIRST_ROWS = 16;
  private static final int MAX_CELLS = 1 << 19;

  private final Program program;
  private final boolean whole;
  private final boolean hasAnchors;

  /** Characters between two neighbouring starts behave alike and share a column of the table. */
  private final int[] columnStarts;

  private final byte[] asciiColumns = new byte[0x80];
  private final int rowLength;
  private final State initial;
  private volatile Table table;

  // Scratch space, used under the lock.
  private final BitSet seen = new BitSet();
  private final BitSet reached = new BitSet();
  private final int[] pending;

  /** The steps that wait at some place, and the character before that place. */
  private record State(int[] steps, int before) {
    @Override
    public boolean equals(Object other) {
      return other instanceof State state
          && before == state.before
          && Arrays.equals(steps, state.steps);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(steps) + before;
    }
  }

  /** A state is known by where its row starts. Row 0 is unused, and row 1 is the initial state. */
  private final class Table {
    final int[] cells;
    final State[] states;
    final Map<State, Integer> rowStarts = new HashMap<>();
    int storedSteps;

    Table(int rows) {
      cells = new int[rows * rowLength];
      states = new State[rows];
      add(initial);
    }

    int add(State state) {
      int row = rowStarts.size() + 1;
      states[row] = state;
      storedSteps += state.steps().length;
      rowStarts.put(state, row * rowLength);
      return row * rowLength;
    }

    boolean isFull() {
      return rowStarts.size() + 1 == states.length || storedSteps > MAX_CELLS;
    }
  }

  /** Makes an automaton that matches the {@code whole} text, or else any part of it. */
  Dfa(Program program, boolean whole) {
    this.program = program;
    this.whole = whole;
    boolean anchors = false;
    Set<CharSet> sets = new HashSet<>();
    for (Program.Step step : program.steps) {
      anchors |= step instanceof Program.Check;
      if (step instanceof Program.Consume(CharSet set, _)) {
        sets.add(set);
      }
    }
    hasAnchors = anchors;
    if (anchors) {
      sets.add(NamedClasses.WORD.or(CharSet.of('\n')));
    }
    BitSet starts = new BitSet();
    starts.set(0);
    for (CharSet set : sets) {
      for (int bound : set.bounds()) {
        starts.set(bound > Character.MAX_CODE_POINT ? 0 : bound);
      }
    }
    columnStarts = starts.stream().toArray();
    for (int c = 0; c < asciiColumns.length; c++) {
      asciiColumns[c] = (byte) columnOf(c);
    }
    rowLength = columnStarts.length + 1;
    pending = new int[2 * program.steps.length + 1];
    initial = new State(new int[] {program.start}, anchors ? Anchor.EDGE : ' ');
    table = new Table(FIRST_ROWS);
  }

  private int columnOf(int character) {
    int found = Arrays.binarySearch(columnStarts, character);
    return found >= 0 ? found : ~found - 1;
  }

  boolean matches(byte[] bytes, int from, int to) {
    Table current = table;
    byte[] columns = asciiColumns;
    int state = rowLength;
    // A search without anchors is back in its initial state whenever no match is under way.
    int idle = whole || hasAnchors ? UNKNOWN : state;
    int at = from;
    while (true) {
      int[] cells = current.cells;
      while (at < to && bytes[at] >= 0) {
        int target = cells[state + columns[bytes[at]]];
        if (target <= UNKNOWN) {
          break;
        }
        state = target;
        at = state == idle ? program.skipToCandidate(bytes, at + 1, to) : at + 1;
      }
      int column = rowLength - 1;
      if (at < to) {
        column = bytes[at] >= 0 ? columns[bytes[at]] : columnOf(Program.characterAt(bytes, at, to));
        at += Program.width(bytes, at, to);
      }
      int target = cells[state + column];
      if (target == UNKNOWN) {
        synchronized (this) {
          target = fill(current, state, column);
          current = table;
        }
      }
      if (target < UNKNOWN) {
        return target == MATCHED;
      }
      state = target;
    }
  }

  /** Works out a cell of {@code source}. The result belongs to the newest table. */
  private int fill(Table source, int state, int column) {
    int character = column < columnStarts.length ? columnStarts[column] : Anchor.EDGE;
    int target;
    if (advance(source.states[state / rowLength], character)) {
      target = MATCHED;
    } else if (reached.isEmpty()) {
      target = FAILED;
    } else {
      int before = hasAnchors ? Anchor.representative(character) : ' ';
      target = rowStartOf(new State(reached.stream().toArray(), before));
    }
    if (target < UNKNOWN || source == table) {
      source.cells[state + column] = target;
    }
    return target;
  }

  private int rowStartOf(State state) {
    Integer known = table.rowStarts.get(state);
    if (known != null) {
      return known;
    }
    if (table.isFull()) {
      table =
          new Table(Math.max(FIRST_ROWS, Math.min(4 * table.states.length, MAX_CELLS / rowLength)));
    }
    return table.add(state);
  }

  /** Collects the steps {@link #reached} by reading a character. True if a match ends before it. */
  private boolean advance(State state, int character) {
    seen.clear();
    reached.clear();
    if (!whole && !program.isAnchored() && character != Anchor.EDGE) {
      reached.set(program.start);
    }
    int count = state.steps().length;
    System.arraycopy(state.steps(), 0, pending, 0, count);
    while (count > 0) {
      int step = pending[--count];
      if (seen.get(step)) {
        continue;
      }
      seen.set(step);
      switch (program.steps[step]) {
        case Program.Consume(CharSet set, int next) -> {
          if (character != Anchor.EDGE && set.contains(character)) {
            reached.set(next);
          }
        }
        case Program.Fork(int first, int second, _) -> {
          pending[count++] = first;
          pending[count++] = second;
        }
        case Program.Save(_, int next) -> pending[count++] = next;
        case Program.Check(Anchor anchor, int next) -> {
          if (anchor.holdsBetween(state.before(), character)) {
            pending[count++] = next;
          }
        }
        case Program.Accept _ -> {
          if (!whole || character == Anchor.EDGE) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
