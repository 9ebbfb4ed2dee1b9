package dev.cordwood.query.pipe;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Step;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/** {@code limit}, {@code offset} and {@code sample}. Their counts are shared by all lanes. */
public final class Paging {
  private Paging() {}

  public static Flow limit(Flow input, long rows) {
    AtomicLong seen = new AtomicLong();
    UnaryOperator<Batch> cut =
        batch -> batch.slice(0, Math.clamp(rows - seen.getAndAdd(batch.count()), 0, batch.count()));
    return input.through(Step.mapping(() -> cut)).until(() -> seen.get() >= rows);
  }

  public static Step offset(long rows) {
    AtomicLong seen = new AtomicLong();
    return Step.mapping(
        () ->
            batch ->
                batch.slice(
                    Math.clamp(rows - seen.getAndAdd(batch.count()), 0, batch.count()),
                    batch.count()));
  }

  public static Step sample(long oneIn) {
    return Step.mapping(
        () ->
            batch -> {
              ThreadLocalRandom random = ThreadLocalRandom.current();
              int[] kept = new int[batch.count()];
              int count = 0;
              for (int i = 0; i < kept.length; i++) {
                kept[count] = batch.rows()[i];
                count += random.nextLong(oneIn) == 0 ? 1 : 0;
              }
              return batch.select(kept, count);
            });
  }
}
