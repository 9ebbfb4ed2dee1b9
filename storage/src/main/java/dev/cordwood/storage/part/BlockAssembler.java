package dev.cordwood.storage.part;

import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Takes rows in their final order, and writes a block whenever one is full. */
public final class BlockAssembler {
  private final PartWriter output;
  private final int blockRows;
  private final Runnable afterBlock;
  private final BlockEncoder encoder = new BlockEncoder();
  private @Nullable BlockRows block;

  /** Once {@code afterBlock} runs, no row that was added is needed any longer. */
  public BlockAssembler(PartWriter output, int blockRows, Runnable afterBlock) {
    this.output = output;
    this.blockRows = blockRows;
    this.afterBlock = afterBlock;
  }

  public void add(Tenant tenant, RowSource source, int row) throws IOException {
    BlockRows current = block;
    if (current == null || !current.accepts(tenant)) {
      endBlock();
      current = new BlockRows(tenant, blockRows);
      block = current;
    }
    current.add(source, row);
  }

  public void endBlock() throws IOException {
    if (block != null) {
      for (EncodedBlock encoded : encoder.encode(block)) {
        output.add(encoded);
      }
      block = null;
      afterBlock.run();
    }
  }
}
