package dev.cordwood.server.rules.eval;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.log.ThrottledWarnings;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.RuleState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes one rule's states count: in memory, in remote write and on disk. Its owner locks. */
final class Ledger {
  private static final ThrottledWarnings WARNINGS =
      new ThrottledWarnings(System.getLogger(Ledger.class.getName()));

  private final Surroundings around;
  private final RuleMemory memory;
  private final Counter diskErrors;
  private volatile RuleState state;
  private long charged;

  Ledger(RuleState state, Surroundings around, RuleMemory memory) {
    this.state = state;
    this.around = around;
    this.memory = memory;
    diskErrors = diskErrors(around.meters());
  }

  static Counter diskErrors(MeterRegistry meters) {
    return Counter.builder("cordwood.rule.disk.errors")
        .description("Failures to write a rule's state or its samples.")
        .register(meters);
  }

  RuleState state() {
    return state;
  }

  /** Moves the time from which the next evaluation counts, and nothing else. */
  void rewind(long time) {
    state = state.at(time);
  }

  /**
   * The samples come first: after a crash in between, an evaluation is repeated and not lost.
   *
   * @param needsRecording whether to fail if they cannot be queued; alerts go on with a full disk
   */
  void commit(RuleState next, boolean needsRecording) throws IOException {
    long bytes = next.retainedBytes();
    memory.change(bytes - charged);
    charged = bytes;
    try {
      record(next);
    } catch (IOException e) {
      note(e);
      if (needsRecording) {
        throw e;
      }
    }
    save(next);
  }

  /** For a rule that is gone: its series end, and its alerts resolve. */
  void retire(long now) {
    release();
    List<Alert> alerts =
        state.alerts().stream()
            .filter(Alert::hasFired)
            .map(alert -> alert.isResolved() ? alert : alert.resolved(now))
            .toList();
    RuleState next = new RuleState(state.id(), state.owner(), state.time(), alerts, List.of());
    if (!state.series().isEmpty()) {
      // Before the next time of the schedule, in case the rule comes back.
      long end =
          Math.clamp(
              now,
              state.time() + Durations.MILLISECOND,
              state.time() + state.owner().interval() - Durations.MILLISECOND);
      try {
        record(next.at(end));
      } catch (IOException e) {
        note(e);
      }
    }
    save(next);
  }

  void delete() {
    try {
      around.folder().delete(state);
    } catch (IOException e) {
      note(e);
    }
  }

  void release() {
    memory.change(-charged);
    charged = 0;
  }

  private void record(RuleState next) throws IOException {
    Set<Labels> present = next.series().stream().map(Sample::labels).collect(Collectors.toSet());
    List<Labels> ended =
        state.series().stream()
            .map(Sample::labels)
            .filter(labels -> !present.contains(labels))
            .toList();
    around.recorder().record(next.time(), next.series(), ended);
  }

  private void save(RuleState next) {
    try {
      around.folder().write(next);
    } catch (IOException e) {
      note(e);
    }
    state = next;
  }

  private void note(IOException failure) {
    diskErrors.increment();
    WARNINGS.warn(
        "disk", () -> "cannot write what rules keep on disk: " + StartException.describe(failure));
  }
}
