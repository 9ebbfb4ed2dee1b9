package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** One lane's supply of batches. Its calls never overlap, but may come from different threads. */
@FunctionalInterface
public interface Cursor {
  /**
   * The next batch, or null at the end, after which it is not called again. A call never blocks and
   * does only a block's worth of work, so that queries can take turns and be cancelled: with
   * nothing to show for that work yet, it returns an empty batch.
   */
  @Nullable Batch next();

  static Cursor of(Iterator<Batch> batches) {
    return () -> batches.hasNext() ? batches.next() : null;
  }
}
