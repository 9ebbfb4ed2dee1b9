package dev.cordwood.storage.block;

import dev.cordwood.storage.bytes.Slice;
import java.util.List;
import java.util.function.Predicate;

/**
 * The streams that a scan can use: those that meet every condition of at least one alternative. It
 * only skips blocks; the blocks that remain may hold other streams too.
 */
public record StreamSelector(List<List<Condition>> alternatives) {
  public static final StreamSelector ALL = new StreamSelector(List.of(List.of()));

  /** A test of a label's value, which is empty in a stream that lacks the label. */
  public record Condition(String label, Predicate<byte[]> accepts) {}

  /** Whether a stream, spelt as {@link StreamLabels} describes, is selected. */
  public boolean matches(Slice stream) {
    return alternatives.stream()
        .anyMatch(
            conditions ->
                conditions.stream()
                    .allMatch(
                        condition -> condition.accepts.test(valueOf(condition.label, stream))));
  }

  private static byte[] valueOf(String label, Slice stream) {
    Slice name = Slice.of(label);
    StreamLabels labels = new StreamLabels();
    labels.reset(stream);
    while (labels.next()) {
      if (labels.name().contentEquals(name)) {
        return labels.value().toArray();
      }
    }
    return new byte[0];
  }
}
