package dev.cordwood.storage.merge;

import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.part.PartBlock;
import java.util.Iterator;
import java.util.List;

/** Walks the rows of one input of a merge, with one block decoded at a time. */
final class PartCursor {
  private final Iterator<PartBlock> blocks;
  private final DecodedBlock.Allowance allowance;
  private final List<DecodedBlock> passed;
  private final Slice stream = new Slice();
  private final Slice printed = new Slice();
  private DecodedBlock block;
  private int row;
  private int streamEnd;
  private boolean ended;

  /**
   * Starts at the first row of {@code blocks}, and adds each block to {@code passed} at its end.
   */
  PartCursor(List<PartBlock> blocks, DecodedBlock.Allowance allowance, List<DecodedBlock> passed) {
    this.blocks = blocks.iterator();
    this.allowance = allowance;
    this.passed = passed;
    this.block = new DecodedBlock(this.blocks.next(), allowance);
    enterStream();
  }

  private void enterStream() {
    block.streams().read(row, printed);
    byte[] copy = printed.toArray();
    stream.set(copy, 0, copy.length);
    streamEnd = block.block().rows();
    if (block.streams() instanceof DictionaryColumn(char[] codes, _, int size)) {
      streamEnd = row + 1;
      while (streamEnd < size && codes[streamEnd] == codes[row]) {
        streamEnd++;
      }
    }
  }

  /** Moves on by a row, and says whether that row is of the same stream. */
  boolean advance() {
    if (++row < streamEnd) {
      return true;
    }
    Tenant tenant = tenant();
    if (row == block.block().rows()) {
      passed.add(block);
      if (!blocks.hasNext()) {
        ended = true;
        return false;
      }
      block = new DecodedBlock(blocks.next(), allowance);
      row = 0;
    }
    block.streams().read(row, printed);
    boolean same = tenant.equals(tenant()) && stream.contentEquals(printed);
    enterStream();
    return same;
  }

  int compareStream(PartCursor other) {
    int byTenant = tenant().compareTo(other.tenant());
    return byTenant != 0 ? byTenant : stream.compareBytes(other.stream);
  }

  boolean hasEnded() {
    return ended;
  }

  Tenant tenant() {
    return block.block().tenant();
  }

  long time() {
    return block.times()[row];
  }

  DecodedBlock block() {
    return block;
  }

  int row() {
    return row;
  }
}
