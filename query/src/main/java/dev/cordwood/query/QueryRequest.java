package dev.cordwood.query;

import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * A query and the terms on which it runs. They bind its subqueries too.
 *
 * @param times the global time filter, which a query's options can ignore or move
 * @param extraFilter one that nothing in the query can get around
 * @param hiddenFields treated as absent from every stored row; the scan's own filter still sees the
 *     reserved ones
 * @param allowPartial whether to leave out damaged blocks, unless the query's options say otherwise
 * @param timeout does not count the time that the reader keeps the query waiting
 */
public record QueryRequest(
    Query query,
    Tenant tenant,
    TimeRange times,
    Filter extraFilter,
    List<FieldPattern> hiddenFields,
    boolean allowPartial,
    Duration timeout) {

  /** A query over all of a tenant's rows, with no limit on its time. */
  public static QueryRequest of(Query query, Tenant tenant) {
    return new QueryRequest(
        query,
        tenant,
        TimeRange.ALL,
        Filter.ALL,
        List.of(),
        false,
        ChronoUnit.FOREVER.getDuration());
  }

  static QueryRequest of(Fragment fragment) {
    return new QueryRequest(
        fragment.query(),
        fragment.tenant(),
        TimeRange.ALL,
        Filter.ALL,
        fragment.hiddenFields(),
        fragment.allowPartial(),
        fragment.timeout());
  }

  public QueryRequest withTimes(TimeRange other) {
    return new QueryRequest(query, tenant, other, extraFilter, hiddenFields, allowPartial, timeout);
  }

  public QueryRequest withTimeout(Duration other) {
    return new QueryRequest(query, tenant, times, extraFilter, hiddenFields, allowPartial, other);
  }

  public QueryRequest withQuery(Query other) {
    return new QueryRequest(other, tenant, times, extraFilter, hiddenFields, allowPartial, timeout);
  }
}
