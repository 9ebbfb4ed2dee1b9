package dev.cordwood.query.sort;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to sort by, and which rows of each partition to give.
 *
 * @param keys none to sort by the text of all fields
 * @param descending reverses a sort without keys
 * @param thenByBytes fields that settle ties, in plain byte order
 * @param rank the field for each row's place in its partition
 */
public record Ordering(
    List<String> partitionBy,
    List<SortKey> keys,
    boolean descending,
    List<String> thenByBytes,
    long offset,
    long limit,
    @Nullable String rank) {

  public static Ordering of(Pipe.Sort sort) {
    return new Ordering(
        sort.partitionBy(),
        sort.keys(),
        sort.descending(),
        List.of(),
        sort.offset(),
        sort.limit(),
        sort.rank());
  }

  boolean isNewestFirst() {
    return keys.contains(new SortKey(Fields.TIME, true));
  }

  /** How many of each partition's first rows matter. */
  long kept() {
    return Saturated.add(offset, limit);
  }
}
