package dev.cordwood.storage.block;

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
}
