package dev.cordwood.server.rules.eval;

import static dev.cordwood.server.rules.state.RuleState.NEVER;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.rules.config.Group;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.config.Schedule;
import dev.cordwood.server.rules.expression.Period;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.RuleState;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.BackgroundSearch;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.column.Rfc3339;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One rule at work. A round evaluates each time that is due, oldest first. */
final class RuleRun {
  private static final Logger LOG = System.getLogger(RuleRun.class.getName());

  /** A rule with a long interval does not wait for all of it after a failure. */
  private static final long RETRY_AFTER = 30 * Durations.SECOND;

  /** After so long, a round goes to the newest time, so that a slow rule is not ever later. */
  private static final long LONGEST_CATCH_UP = Durations.MINUTE;

  /** An evaluation further ahead than this was made by a clock that was wrong. */
  private static final long MOST_AHEAD = 10 * Durations.MINUTE;

  private static final int MOST_ERROR_CHARACTERS = 2000;

  private record Attempt(long at, long took, String error) {}

  final Ledger ledger;
  private final Surroundings around;
  private final Semaphore turns;
  private volatile Rule rule;
  private volatile Attempt attempt;
  private volatile boolean stopped;
  private volatile @Nullable BackgroundSearch search;
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile long claimedTime = NEVER;

  RuleRun(Rule rule, Ledger ledger, Surroundings around, Semaphore turns) {
    this.rule = rule;
    this.ledger = ledger;
    this.around = around;
    this.turns = turns;
    attempt = new Attempt(ledger.state().time(), 0, "");
  }

  static RuleState.Owner ownerOf(Rule rule) {
    Group group = rule.group();
    return new RuleState.Owner(
        group.tenant(),
        rule.product(),
        group.name(),
        rule.expression().text(),
        group.schedule().interval());
  }

  RuleStatus status() {
    Attempt last = attempt;
    return new RuleStatus(rule, ledger.state(), last.at(), last.took(), last.error());
  }

  /** A round that has begun goes on as it was. */
  void redefine(Rule changed) {
    rule = changed;
    claimedTime = NEVER;
  }

  /** Whether a round is due. The caller must then run it. */
  boolean claim(long now) {
    long newest = rule.group().schedule().newestDue(now);
    Attempt last = attempt;
    boolean retries = !last.error().isEmpty() && now - last.at() - last.took() >= RETRY_AFTER;
    if ((newest == claimedTime && !retries) || !busy.compareAndSet(false, true)) {
      return false;
    }
    claimedTime = newest;
    return true;
  }

  void runRound() {
    try {
      new Round().run();
    } finally {
      busy.set(false);
    }
  }

  /** Once this returns, the ledger no longer changes. */
  synchronized void stop() {
    stopped = true;
    BackgroundSearch running = search;
    if (running != null) {
      running.cancel("the rule is stopping");
    }
  }

  private synchronized void unlessStopped(Runnable change) {
    if (!stopped) {
      change.run();
    }
  }

  private final class Round {
    private final Rule fixed = rule;
    private final Schedule schedule = fixed.group().schedule();
    private final RuleMeters meters = RuleMeters.of(fixed, around.meters());
    private final long began = around.clock().getAsLong();
    private final long newest = schedule.newestDue(began);
    private long start;

    /** That is no fault of one time, so none is given up for it. */
    private boolean diskFails;

    void run() {
      start = ledger.state().time();
      if (start == NEVER || start > began + MOST_AHEAD) {
        start = newest - schedule.interval();
        unlessStopped(() -> ledger.rewind(start));
      }
      long time = schedule.after(Math.max(start, newest - around.maxCatchUp().toNanos() - 1));
      boolean newestWorks = false;
      while (time <= newest && !stopped && !diskFails) {
        if (!evaluate(time, true) && !newestWorks && !diskFails) {
          // In an outage every time fails, and all wait. If only this one fails, it must not block
          // the rest; but the outage may have just ended, so it gets one more try.
          newestWorks = time < newest && evaluate(newest, false);
          if (!newestWorks) {
            return;
          }
          var _ = evaluate(time, true);
        }
        boolean late = time < newest && around.clock().getAsLong() - began > LONGEST_CATCH_UP;
        time = late ? newest : time + schedule.interval();
      }
    }

    private boolean evaluate(long time, boolean counts) {
      turns.acquireUninterruptibly();
      long at = around.clock().getAsLong();
      String error = "";
      Selection selection = around.selection();
      try (BackgroundSearch running =
          selection.searches().inBackground(fixed.group().tenant(), selection.snapshot())) {
        search = running;
        if (stopped) {
          return false;
        }
        RuleState next = stateAt(time, running);
        if (counts) {
          unlessStopped(() -> commit(next));
        }
      } catch (QueryException | QuerySyntaxException | DamagedFileException e) {
        error = String.valueOf(e.getMessage());
      } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
        error = "an internal error: " + e;
        LOG.log(Level.ERROR, "cannot evaluate the rule at " + fixed.place(), e);
      } finally {
        search = null;
        turns.release();
      }
      if (counts && !stopped) {
        note(at, error.substring(0, Math.min(error.length(), MOST_ERROR_CHARACTERS)));
      }
      return error.isEmpty();
    }

    private RuleState stateAt(long time, BackgroundSearch running) {
      RuleState before = ledger.state();
      // After a change of the schedule, the last evaluation may be less than an interval ago.
      Period period = new Period(Math.max(before.time(), time - schedule.interval()), time);
      Evaluation evaluation = new Evaluation(fixed, period, running, around.external());
      Rule.Alerting alerting = fixed.alerting();
      List<Alert> alerts =
          alerting == null
              ? List.of()
              : new AlertLife(
                      alerting,
                      time,
                      period.from() - before.time(),
                      start,
                      around.clock().getAsLong())
                  .next(before.alerts(), evaluation.matches(alerting));
      List<Sample> series = alerting == null ? evaluation.series() : Evaluation.seriesOf(alerts);
      return new RuleState(before.id(), ownerOf(fixed), time, alerts, series);
    }

    private void commit(RuleState next) {
      long missed = (next.time() - ledger.state().time() - 1) / schedule.interval();
      try {
        ledger.commit(next, fixed.alerting() == null);
      } catch (IOException e) {
        diskFails = true;
        throw new QueryException(
            QueryException.Kind.UNAVAILABLE,
            "cannot queue the samples: " + StartException.describe(e),
            e);
      }
      if (missed > 0) {
        meters.missed().increment((double) missed);
        warn(
            "has missed %d intervals before %s"
                .formatted(missed, Rfc3339.format(next.time() - schedule.interval())));
      }
    }

    private void note(long at, String error) {
      long took = Math.max(0, around.clock().getAsLong() - at);
      meters.evaluations().increment();
      meters.duration().record(Duration.ofNanos(took));
      if (!error.isEmpty()) {
        meters.failures().increment();
        if (!error.equals(attempt.error())) {
          warn("fails: " + error);
        }
      }
      attempt = new Attempt(at, took, error);
    }

    private void warn(String what) {
      LOG.log(
          Level.WARNING,
          "the rule %s at %s %s".formatted(Quoting.quote(fixed.name()), fixed.place(), what));
    }
  }
}
