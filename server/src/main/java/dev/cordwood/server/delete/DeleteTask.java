package dev.cordwood.server.delete;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * An order to delete. It is stored and sent as JSON under these names, which must not change.
 *
 * @param tenant packed
 * @param filter as it was sent
 * @param fixedFilter with absolute times, and with the values that its subqueries gave
 * @param startTime when it was accepted; rows with later times stay
 */
public record DeleteTask(
    String id, long tenant, String filter, String fixedFilter, long startTime) {
  public DeleteTask {
    requireNonNull(id, "id");
    requireNonNull(filter, "filter");
    requireNonNull(fixedFilter, "fixedFilter");
  }

  /** Returns the number of rows that went. */
  long run(Storage storage, BooleanSupplier cancelled) throws IOException {
    Filter doomed =
        Filter.and(
            new Filter.Time(new TimeRange(Long.MIN_VALUE, startTime)),
            LogsQl.parseFilter(fixedFilter, startTime, ZoneOffset.UTC));
    RowFilter compiled = RowFilter.compile(doomed);
    return storage.delete(
        ScanScope.timeRange(doomed),
        block -> {
          if (block.tenant().pack() != tenant) {
            return new int[0];
          }
          Batch found = Batch.of(block).filter(compiled.within(block));
          return Arrays.copyOf(found.rows(), found.count());
        },
        cancelled);
  }
}
