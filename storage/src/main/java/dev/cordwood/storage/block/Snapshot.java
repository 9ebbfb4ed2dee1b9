package dev.cordwood.storage.block;

import java.util.List;
import java.util.SortedSet;

/**
 * Every row acknowledged before one moment, each exactly once, whatever is flushed or merged
 * afterwards. It keeps files on disk until it is closed.
 */
public interface Snapshot extends AutoCloseable {
  /** The blocks that may hold such rows, by ascending {@link Block#position}. */
  List<Block> blocks(Tenant tenant, TimeRange range, StreamSelector streams);

  /** The tenants that have rows in the range. */
  SortedSet<Tenant> tenants(TimeRange range);

  @Override
  void close();
}
