package dev.cordwood.server.rules.eval;

import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.server.select.request.Searches;

/** Charges what rules remember to the queries' budget, of which they may keep a quarter. */
final class RuleMemory {
  private final MemoryBudget.Reservation reservation;
  private final long most;

  RuleMemory(Searches searches) {
    reservation = searches.reserve("the state of rules");
    most = searches.memoryBytes() / 4;
  }

  /** Throws a QueryException, and changes nothing, if there is no room to grow. */
  synchronized void change(long bytes) {
    if (bytes > 0 && reservation.bytes() + bytes > most) {
      throw new QueryException(
          QueryException.Kind.TOO_LARGE,
          "the alerts and series of all rules would take more than %d KB, a quarter of the memory for queries; group by less, or raise the memory limit"
              .formatted(most >> 10));
    }
    reservation.grow(bytes);
  }
}
