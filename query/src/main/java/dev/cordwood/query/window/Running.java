package dev.cordwood.query.window;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.stats.Numbers;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.WindowAggregate;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The value of one function of {@code running_stats} over the rows of a group so far. */
final class Running {
  private static final byte[] NOTHING = {};

  private final WindowAggregate function;
  private final Numbers numbers = new Numbers();
  private final ValueOrder order = new ValueOrder();
  private final Slice value = new Slice();
  private final Deque<byte[]> recent = new ArrayDeque<>();
  private final List<Column> columns = new ArrayList<>();

  /** How many of the columns are named exactly, and so count even where they are empty. */
  private int named;

  private long recentBytes;
  private long count;
  private double sum;
  private byte @Nullable [] chosen;

  Running(WindowAggregate function) {
    this.function = function;
  }

  void startBatch(Batch batch) {
    columns.clear();
    if (!countsEveryRow()) {
      columns.addAll(
          batch.columns(function.fields().stream().filter(each -> !each.prefix()).toList()));
      named = columns.size();
      columns.addAll(
          batch.columns(function.fields().stream().filter(FieldPattern::prefix).toList()));
    }
  }

  private boolean countsEveryRow() {
    return function.kind() == WindowAggregate.Kind.COUNT
        && function.fields().contains(FieldPattern.ALL);
  }

  void startGroup() {
    count = 0;
    sum = Double.NaN;
    chosen = null;
    recent.clear();
    recentBytes = 0;
  }

  void add(int row) {
    switch (function.kind()) {
      case COUNT -> {
        boolean present = countsEveryRow();
        for (Column column : columns) {
          present |= !column.isEmpty(row);
        }
        count += present ? 1 : 0;
      }
      case SUM -> {
        for (Column column : columns) {
          double number = numbers.read(column, row);
          if (!Double.isNaN(number)) {
            sum = count++ == 0 ? number : sum + number;
          }
        }
      }
      case MIN, MAX -> {
        for (int at = 0; at < columns.size(); at++) {
          columns.get(at).read(row, value);
          if ((at < named || !value.isEmpty()) && beatsChosen()) {
            chosen = value.toArray();
          }
        }
      }
      case FIRST -> {
        if (count++ == function.offset()) {
          chosen = copyOf(row);
        }
      }
      case LAST -> {
        recent.add(copyOf(row));
        recentBytes += recent.getLast().length;
        if (recent.size() > function.offset()) {
          chosen = recent.remove();
          recentBytes -= chosen.length;
        }
      }
    }
  }

  private boolean beatsChosen() {
    if (chosen == null) {
      return true;
    }
    int comparison =
        order.compare(value.bytes(), value.from(), value.to(), chosen, 0, chosen.length);
    return function.kind() == WindowAggregate.Kind.MAX ? comparison > 0 : comparison < 0;
  }

  private byte[] copyOf(int row) {
    columns.getFirst().read(row, value);
    return value.toArray();
  }

  void appendValue(ByteBuilder out) {
    switch (function.kind()) {
      case COUNT -> Digits.append(count, out);
      case SUM -> FloatColumn.append(sum, out);
      case MIN, MAX, FIRST, LAST -> out.append(Objects.requireNonNullElse(chosen, NOTHING));
    }
  }

  long retainedBytes() {
    return recentBytes + 32L * recent.size();
  }
}
