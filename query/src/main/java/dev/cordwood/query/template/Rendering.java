package dev.cordwood.query.template;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The state of one render: its data, its variables and the work it may still do. */
final class Rendering {
  /** Work is counted in characters read or made, so this bounds memory as well as time. */
  private static final long MAX_WORK = 32 << 20;

  private static final int WORK_OF_A_STEP = 128;
  private static final int MAX_SEARCH_SECONDS = 5;

  private final Object[] slots;
  private final Object root;
  private @Nullable Object allLabels;
  private long workLeft = MAX_WORK;
  private @Nullable Long firstSearchNanos;

  Rendering(Object root, int slotCount) {
    this.root = root;
    slots = new Object[slotCount];
    Arrays.fill(slots, Nil.VALUE);
  }

  Object get(int slot) {
    return slots[slot];
  }

  void set(int slot, Object value) {
    slots[slot] = value;
  }

  Template.Data row() {
    if (root instanceof Template.Data row) {
      return row;
    }
    throw new TemplateException("there is no log line here");
  }

  Object root() {
    if (allLabels == null) {
      allLabels = root instanceof Template.Data row ? row.labels() : root;
    }
    return allLabels;
  }

  Object label(String name) {
    return root instanceof Template.Data row
        ? row.label(name)
        : Members.get(root, name, new Object[0], this);
  }

  void step() {
    charge(WORK_OF_A_STEP);
  }

  /** Charges for reading or making a value. */
  Object charged(Object value) {
    charge(value instanceof String text ? text.length() : 1);
    return value;
  }

  void charge(long work) {
    workLeft -= work;
    if (workLeft < 0) {
      throw new TemplateException("the template does too much work");
    }
  }

  /** A search is linear, but each match starts another, whose cost cannot be known beforehand. */
  void checkSearchTime() {
    long now = System.nanoTime();
    if (firstSearchNanos == null) {
      firstSearchNanos = now;
    } else if (now - firstSearchNanos > MAX_SEARCH_SECONDS * 1_000_000_000L) {
      throw new TemplateException(
          "the template searched for more than " + MAX_SEARCH_SECONDS + " seconds");
    }
  }
}
