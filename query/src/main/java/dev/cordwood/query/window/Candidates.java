package dev.cordwood.query.window;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of one stream that are at some times or next to them, in order. */
final class Candidates implements Cursor {
  private final Deque<Long> times;
  private final Neighbours neighbours;
  private final List<StreamRow> found = new ArrayList<>();
  private Cursor ready = NONE;
  private @Nullable StreamRow last;

  Candidates(List<Long> times, Neighbours neighbours) {
    this.times = new ArrayDeque<>(times);
    this.neighbours = neighbours;
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = ready.next();
    if (batch != null) {
      return batch;
    }
    ready = NONE;
    if (!found.isEmpty() && (times.isEmpty() || found.size() >= Batch.TARGET_ROWS)) {
      ready = new ContextRows(List.of(List.copyOf(found)), false);
      found.clear();
    } else if (times.isEmpty()) {
      return null;
    } else {
      seek();
    }
    return Batch.EMPTY;
  }

  private void seek() {
    List<StreamRow> rows = neighbours.around(times.element());
    if (rows != null) {
      times.remove();
      for (StreamRow row : rows) {
        if (last == null || row.compareTo(last) > 0) {
          found.add(row);
          last = row;
        }
      }
    }
  }
}
