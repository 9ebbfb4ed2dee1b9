package dev.cordwood.storage.block;

import java.util.List;
import java.util.SortedSet;
import java.util.function.Consumer;

/**
 * Every row acknowledged before one moment, each exactly once, whatever is flushed or merged
 * afterwards. It keeps files on disk until it is closed.
 */
public interface Snapshot extends AutoCloseable {
  /** The blocks that may hold such rows, by ascending {@link Block#position}. */
  default List<Block> blocks(Tenant tenant, TimeRange range, StreamSelector streams) {
    return blocks(
        tenant,
        range,
        streams,
        damage -> {
          throw damage;
        });
  }

  /**
   * The same, but a file whose blocks cannot be listed goes to {@code onDamage}, which may go on.
   */
  List<Block> blocks(
      Tenant tenant,
      TimeRange range,
      StreamSelector streams,
      Consumer<DamagedFileException> onDamage);

  /** The tenants that have rows in the range. */
  SortedSet<Tenant> tenants(TimeRange range);

  @Override
  void close();
}
