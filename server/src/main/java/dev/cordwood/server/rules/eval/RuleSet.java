package dev.cordwood.server.rules.eval;

import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.send.Notice;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.RuleState;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules that are in force. Each runs apart from the others, whatever its group. */
public final class RuleSet implements AutoCloseable {
  /** How a state finds its rule, from the closest likeness to the loosest. */
  private static final List<Function<RuleState.Owner, List<Object>>> LIKENESSES =
      List.of(
          owner ->
              List.of(
                  owner.tenant(), owner.product(), owner.group(), owner.expr(), owner.interval()),
          owner -> List.of(owner.tenant(), owner.product(), owner.group(), owner.expr()),
          owner -> List.of(owner.tenant(), owner.product(), owner.expr()),
          owner -> List.of(owner.tenant(), owner.product(), owner.group()),
          owner -> List.of(owner.tenant(), owner.product()));

  private final Surroundings around;

  /** Rules have a queue to themselves, so neither they nor users' queries can fill the other's. */
  private final Semaphore turns;

  private final RuleMemory memory;
  private volatile List<RuleRun> runs = List.of();

  /** Of rules that are gone, while their alerts' ends may still have to be sent. */
  private final List<Ledger> retired = new ArrayList<>();

  /** Takes up the states that the folder has. */
  public RuleSet(Surroundings around, List<Rule> rules) throws IOException {
    this.around = around;
    turns = new Semaphore(around.concurrency(), true);
    memory = new RuleMemory(around.selection().searches());
    around.folder().readAll().forEach(state -> retired.add(new Ledger(state, around, memory)));
    replace(rules);
    addMeters(around.meters());
  }

  /** A rule that keeps its tenant, name and labels keeps its state. */
  public synchronized void replace(List<Rule> rules) {
    Map<Ledger, RuleState.Owner> unclaimed = new LinkedHashMap<>();
    Map<Ledger, RuleRun> running = new HashMap<>();
    for (RuleRun run : runs) {
      unclaimed.put(run.ledger, RuleRun.ownerOf(run.status().rule()));
      running.put(run.ledger, run);
    }
    retired.forEach(ledger -> unclaimed.put(ledger, ledger.state().owner()));
    Map<Integer, Ledger> claimed = claim(rules, unclaimed);

    List<RuleRun> next = new ArrayList<>();
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      Ledger ledger = claimed.computeIfAbsent(i, _ -> new Ledger(blank(rule), around, memory));
      RuleRun run = running.computeIfAbsent(ledger, _ -> new RuleRun(rule, ledger, around, turns));
      run.redefine(rule);
      next.add(run);
    }
    retired.clear();
    for (Ledger ledger : unclaimed.keySet()) {
      RuleRun run = running.get(ledger);
      if (run != null) {
        run.stop();
      }
      ledger.retire(around.clock().getAsLong());
      retired.add(ledger);
    }
    runs = List.copyOf(next);
    RuleMeters.keepOnly(rules, around.meters());
  }

  /** Starts a round of each rule that is due and not still in its last one. */
  public void tick(Executor rounds) {
    long now = around.clock().getAsLong();
    for (RuleRun run : runs) {
      if (run.claim(now)) {
        rounds.execute(run::runRound);
      }
    }
    forgetRetired(now);
  }

  /** In the order of the files. */
  public List<RuleStatus> statuses() {
    return runs.stream().map(RuleRun::status).toList();
  }

  /** The alerts that fire, or have lately resolved. */
  public synchronized List<Notice> notices() {
    return Stream.concat(runs.stream().map(run -> run.ledger), retired.stream())
        .map(Ledger::state)
        .flatMap(
            state ->
                state.alerts().stream()
                    .filter(Alert::hasFired)
                    .map(alert -> new Notice(alert, state.owner().interval())))
        .toList();
  }

  /** Cancels the evaluations, which the next start makes again. Alerts stay as they are. */
  @Override
  public synchronized void close() {
    for (RuleRun run : runs) {
      run.stop();
      run.ledger.release();
    }
  }

  /** The ledgers by their rules' places in the list. It takes them out of {@code unclaimed}. */
  private static Map<Integer, Ledger> claim(
      List<Rule> rules, Map<Ledger, RuleState.Owner> unclaimed) {
    Map<Integer, Ledger> claimed = new HashMap<>();
    for (Function<RuleState.Owner, List<Object>> likeness : LIKENESSES) {
      Map<List<Object>, Deque<Ledger>> alike = new HashMap<>();
      unclaimed.forEach(
          (ledger, owner) ->
              alike.computeIfAbsent(likeness.apply(owner), _ -> new ArrayDeque<>()).add(ledger));
      for (int i = 0; i < rules.size(); i++) {
        Deque<Ledger> candidates = alike.get(likeness.apply(RuleRun.ownerOf(rules.get(i))));
        if (!claimed.containsKey(i) && candidates != null && !candidates.isEmpty()) {
          Ledger ledger = candidates.remove();
          claimed.put(i, ledger);
          unclaimed.remove(ledger);
        }
      }
    }
    return claimed;
  }

  private static RuleState blank(Rule rule) {
    return new RuleState(
        ThreadLocalRandom.current().nextLong(),
        RuleRun.ownerOf(rule),
        RuleState.NEVER,
        List.of(),
        List.of());
  }

  private synchronized void forgetRetired(long now) {
    List<Ledger> done =
        retired.stream()
            .filter(ledger -> AlertLife.stillKept(ledger.state().alerts(), now).isEmpty())
            .toList();
    done.forEach(Ledger::delete);
    retired.removeAll(done);
  }

  private void addMeters(MeterRegistry meters) {
    var _ = Ledger.diskErrors(meters);
    for (String health : List.of("ok", "err", "unknown")) {
      Gauge.builder(
              "cordwood.rules",
              () -> statuses().stream().filter(status -> status.health().equals(health)).count())
          .description("Rules, by how their last evaluation went.")
          .tag("health", health)
          .register(meters);
    }
    for (String state : List.of("pending", "firing")) {
      Gauge.builder(
              "cordwood.alerts",
              () ->
                  statuses().stream()
                      .flatMap(status -> status.activeAlerts().stream())
                      .filter(alert -> alert.state().equals(state))
                      .count())
          .description("The alerts of all rules.")
          .tag("state", state)
          .register(meters);
    }
  }
}
