package dev.cordwood.query.pipeline;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Flow;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Measures the steps of a query by wrapping the flow after each. */
public final class Profiler {
  private static final class Meter {
    final int depth;
    final String step;
    final LongAdder rows = new LongAdder();
    final LongAdder nanos = new LongAdder();

    Meter(int depth, String step) {
      this.depth = depth;
      this.step = step;
    }
  }

  private final List<Meter> meters = new ArrayList<>();

  /** The time that this thread has spent in steps inside the one that it is in. */
  @SuppressWarnings("ThreadLocalUsage") // Each profiler nests on its own.
  private final ThreadLocal<long[]> nested = ThreadLocal.withInitial(() -> new long[1]);

  Flow measure(Flow flow, int depth, String step) {
    Meter meter = new Meter(depth, step);
    meters.add(meter);
    Flow timed = () -> timed(meter, flow::nextStage);
    return timed.through(
        input ->
            () -> {
              Batch batch = this.<@Nullable Batch>timed(meter, input::next);
              meter.rows.add(batch == null ? 0 : batch.count());
              return batch;
            });
  }

  private <T extends @Nullable Object> T timed(Meter meter, Supplier<T> work) {
    long[] inner = nested.get();
    long outer = inner[0];
    inner[0] = 0;
    long started = System.nanoTime();
    T result = work.get();
    long took = System.nanoTime() - started;
    meter.nanos.add(took - inner[0]);
    inner[0] = outer + took;
    return result;
  }

  public List<StepProfile> steps() {
    return meters.stream()
        .map(meter -> new StepProfile(meter.depth, meter.step, meter.rows.sum(), meter.nanos.sum()))
        .toList();
  }
}
