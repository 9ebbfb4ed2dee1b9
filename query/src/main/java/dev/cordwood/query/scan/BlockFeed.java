package dev.cordwood.query.scan;

import dev.cordwood.storage.block.Block;
import java.util.List;

/** Blocks as they arrive, for a query that never ends by itself. */
@FunctionalInterface
public interface BlockFeed {
  /** Waits, on the query's own thread, for more of the tenant's blocks. None ends the query. */
  List<Block> take();
}
