package dev.cordwood.query.scan;

import dev.cordwood.storage.block.Block;

/** Lets a sort with a limit choose the order of a scan, and spare it the blocks that cannot win. */
public interface BlockRanking {
  /** No row of the block has a lower rank than this. It reads only metadata. */
  long bestRank(Block block);

  /** Rows of a higher rank than this are no longer wanted. It only ever falls. */
  long cutoff();
}
