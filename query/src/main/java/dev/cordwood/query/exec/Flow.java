package dev.cordwood.query.exec;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a query up to some pipe, as stages that run one after another. A stage is a cursor
 * for each of its lanes, which run side by side and share its rows among them; rows keep their
 * order only in a stage of one lane. Nothing runs until a stage is asked for.
 */
@FunctionalInterface
public interface Flow {
  /**
   * The next stage, once the last one has ended; none at the end. Only the query's own thread calls
   * this, so it may block: a sort runs all of its input here.
   */
  List<Cursor> nextStage();

  /** A flow of one stage. */
  static Flow of(Supplier<List<Cursor>> stage) {
    AtomicBoolean begun = new AtomicBoolean();
    return () -> begun.getAndSet(true) ? List.of() : stage.get();
  }

  /** A flow of one lane. */
  static Flow ordered(Supplier<Cursor> lane) {
    return of(() -> List.of(lane.get()));
  }

  /** A flow that is made when its first stage is asked for, and let go after its last. */
  static Flow deferred(Supplier<Flow> maker) {
    AtomicReference<@Nullable Flow> made = new AtomicReference<>();
    return () -> {
      Flow flow = made.get();
      if (flow == null) {
        flow = maker.get();
        made.set(flow);
      }
      List<Cursor> stage = flow.nextStage();
      if (stage.isEmpty()) {
        // Its state, such as a partition's groups, is no longer charged to the budget.
        made.set(List::of);
      }
      return stage;
    };
  }

  default Flow through(Step step) {
    return () -> nextStage().stream().map(step::over).toList();
  }

  default Flow followedBy(Flow rest) {
    AtomicBoolean ended = new AtomicBoolean();
    return () -> {
      List<Cursor> stage = ended.get() ? List.of() : nextStage();
      ended.set(stage.isEmpty());
      return stage.isEmpty() ? rest.nextStage() : stage;
    };
  }

  /** Ends early, in all lanes and stages, once {@code enough} is true. */
  default Flow until(BooleanSupplier enough) {
    Flow stopping = through(input -> () -> enough.getAsBoolean() ? null : input.next());
    return () -> enough.getAsBoolean() ? List.of() : stopping.nextStage();
  }

  /** Runs an action once the last stage has ended. A flow that is cut short does not. */
  default Flow andFinally(Runnable action) {
    return followedBy(
        of(
            () -> {
              action.run();
              return List.of();
            }));
  }
}
