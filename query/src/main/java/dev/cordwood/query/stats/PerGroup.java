package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function whose state is an object for each group that has had a value. */
abstract class PerGroup<S extends PerGroup.State> implements TextResults {
  /** One group's state. */
  interface State {
    void write(ByteBuilder out);

    void merge(ByteReader in);

    void appendResult(ByteBuilder out);
  }

  private static final int OVERHEAD = 128;

  private final List<@Nullable S> states = new ArrayList<>();
  private long bytes;

  abstract S newState();

  final S state(int group) {
    S state = states.get(group);
    if (state == null) {
      state = newState();
      states.set(group, state);
      bytes += OVERHEAD;
    }
    return state;
  }

  /** States report how they grow and shrink, so that nobody has to walk them all. */
  final void charge(long moreBytes) {
    bytes += moreBytes;
  }

  @Override
  public void grow(int capacity) {
    states.addAll(Collections.<@Nullable S>nCopies(capacity - states.size(), null));
  }

  @Override
  public void writeState(int group, ByteBuilder out) {
    S state = states.get(group);
    if (state != null) {
      state.write(out);
    }
  }

  @Override
  public void mergeState(int group, ByteReader in) {
    if (in.remaining() > 0) {
      state(group).merge(in);
    }
  }

  @Override
  public void appendResult(int group, ByteBuilder out) {
    S state = states.get(group);
    (state != null ? state : newState()).appendResult(out);
  }

  @Override
  public long retainedBytes() {
    return bytes + 8L * states.size();
  }
}
