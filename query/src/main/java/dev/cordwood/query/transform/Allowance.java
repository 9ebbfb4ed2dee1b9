package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Step;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.Column;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * The memory that one pipe's results take in one lane. A batch's results count against the budget
 * of all queries until the lane moves on to its next batch.
 */
public final class Allowance {
  /**
   * A step can make a value several times longer before it is checked, so this is well below any
   * heap.
   */
  static final int MAX_VALUE_BYTES = 16 << 20;

  private static final long SLACK = 64 << 10;

  private final String purpose;
  private final MemoryBudget.Reservation reservation;
  private long kept;
  private long reserved;

  public Allowance(Execution execution, String purpose) {
    this.purpose = purpose;
    this.reservation = execution.reserve(purpose);
  }

  /** A step that maps each batch within its lane's allowance. */
  public static Step mapping(
      Supplier<Allowance> allowances, BiFunction<Batch, Allowance, Batch> mapper) {
    return Step.mapping(
        () -> {
          Allowance allowance = allowances.get();
          return batch -> {
            allowance.nextBatch();
            return mapper.apply(batch, allowance);
          };
        });
  }

  /** Forgets the results so far. The next batch will likely need as much, but not their peak. */
  public void nextBatch() {
    if (reserved > 4 * kept + 2 * SLACK) {
      reserve(kept);
    }
    kept = 0;
  }

  /** Makes room for buffers that hold so much, and may double while their old arrays still live. */
  public void growing(long bytes) {
    cover(kept + 3 * bytes);
  }

  public void keep(long bytes) {
    kept += bytes;
    cover(kept);
  }

  public <C extends Column> C keep(C column) {
    keep(column.retainedBytes());
    return column;
  }

  /** Fails the query if the value that starts at {@code start} has become too long. */
  void checkValue(ByteBuilder out, int start) {
    if (out.length() - start > MAX_VALUE_BYTES) {
      throw new QueryException(
          QueryException.Kind.TOO_LARGE,
          "%s makes a value of more than %d MB".formatted(purpose, MAX_VALUE_BYTES >> 20));
    }
  }

  private void cover(long bytes) {
    if (bytes > reserved) {
      reserve(bytes + bytes / 8);
    }
  }

  private void reserve(long bytes) {
    reservation.resize(bytes + SLACK);
    reserved = bytes + SLACK;
  }
}
