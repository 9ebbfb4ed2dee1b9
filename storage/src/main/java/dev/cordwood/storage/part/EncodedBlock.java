package dev.cordwood.storage.part;

import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.TextColumn;
import java.util.List;

/**
 * A block that is ready to be appended to any part.
 *
 * @param streams its distinct streams
 * @param bytes each chunk's values and token filter, in the order of {@code chunks}
 */
public record EncodedBlock(
    Tenant tenant,
    int rows,
    TimeRange timeRange,
    TextColumn streams,
    List<Chunk> chunks,
    byte[] bytes) {

  /** One field of the block. */
  public record Chunk(String field, long textBytes, ColumnSummary summary) {}
}
