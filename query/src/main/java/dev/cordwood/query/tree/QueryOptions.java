package dev.cordwood.query.tree;

import org.jspecify.annotations.Nullable;

/**
 * What {@code options(...)} sets, as written: nothing here is applied to the rest of the tree. Null
 * means not set, and a subquery then takes the value of the query around it.
 *
 * @param timeOffset nanoseconds to take from every time filter and add to every {@code _time}
 * @param globalFilter binds the query and all its subqueries
 */
public record QueryOptions(
    @Nullable Integer concurrency,
    @Nullable Integer parallelReaders,
    @Nullable Boolean ignoreGlobalTimeFilter,
    @Nullable Boolean allowPartialResponse,
    @Nullable Long timeOffset,
    @Nullable Filter globalFilter) {
  public static final QueryOptions NONE = new QueryOptions(null, null, null, null, null, null);

  /** These options, with those of {@code outer} where they set nothing. */
  public QueryOptions inheriting(QueryOptions outer) {
    return new QueryOptions(
        concurrency != null ? concurrency : outer.concurrency,
        parallelReaders != null ? parallelReaders : outer.parallelReaders,
        ignoreGlobalTimeFilter != null ? ignoreGlobalTimeFilter : outer.ignoreGlobalTimeFilter,
        allowPartialResponse != null ? allowPartialResponse : outer.allowPartialResponse,
        timeOffset != null ? timeOffset : outer.timeOffset,
        globalFilter != null ? globalFilter : outer.globalFilter);
  }

  public QueryOptions withGlobalFilter(@Nullable Filter filter) {
    return new QueryOptions(
        concurrency,
        parallelReaders,
        ignoreGlobalTimeFilter,
        allowPartialResponse,
        timeOffset,
        filter);
  }
}
