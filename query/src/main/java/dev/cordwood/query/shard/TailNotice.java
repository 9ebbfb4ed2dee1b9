package dev.cordwood.query.shard;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.storage.block.TimeRange;
import org.jspecify.annotations.Nullable;

/**
 * Something that the reader of a live tail must be told.
 *
 * @param kind {@code rows_skipped}, {@code partial_response}, {@code node_lost} or {@code
 *     node_back}
 * @param skipped for {@code rows_skipped}, which rows
 */
public record TailNotice(String kind, String message, @Nullable Skipped skipped) {
  /** The rows that a tail dropped, whether or not its query would have matched them. */
  public record Skipped(long rows, TimeRange times) {}

  public TailNotice(String kind, String message) {
    this(kind, message, null);
  }

  public static TailNotice omitted(String what) {
    return new TailNotice("partial_response", "this tail lacks rows of " + what);
  }

  public static TailNotice of(Skipped skipped) {
    String message =
        "this tail fell behind and skipped %d rows, matching or not, in %s"
            .formatted(skipped.rows(), Printer.print(new Filter.Time(skipped.times())));
    return new TailNotice("rows_skipped", message, skipped);
  }
}
