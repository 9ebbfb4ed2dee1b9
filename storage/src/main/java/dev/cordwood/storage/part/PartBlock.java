package dev.cordwood.storage.part;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamIds;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.encoding.ChunkFormat;
import dev.cordwood.storage.index.TokenFilter;
import dev.cordwood.storage.token.Tokens;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block in a part's file. */
public final class PartBlock implements Block {
  private final PartReader part;
  private final int number;
  private final BlockEntry entry;
  private final long position;

  PartBlock(PartReader part, int number, BlockEntry entry, long position) {
    this.part = part;
    this.number = number;
    this.entry = entry;
    this.position = position;
  }

  @Override
  public Tenant tenant() {
    return entry.tenant();
  }

  @Override
  public int rows() {
    return entry.rows();
  }

  @Override
  public TimeRange timeRange() {
    return entry.timeRange();
  }

  @Override
  public boolean isSorted() {
    return true;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public List<String> fieldNames() {
    List<String> names = new ArrayList<>();
    BlockHeader.read(part.read(entry.header())).fields().forEach(field -> names.add(field.name()));
    names.add(1, Fields.STREAM_ID);
    return names;
  }

  @Override
  public Column column(String field) {
    ChunkEntry chunk = find(field);
    if (chunk == null) {
      return ConstantColumn.empty(rows());
    }
    Column column =
        ChunkFormat.decode(
            part.file().read(chunk.position(), chunk.summary().valueBytes()), rows());
    return field.equals(Fields.STREAM_ID) ? StreamIds.of(tenant(), column) : column;
  }

  @Override
  public @Nullable ColumnSummary summary(String field) {
    ChunkEntry chunk = find(field);
    if (chunk == null) {
      return null;
    }
    ColumnSummary stored = chunk.summary();
    return field.equals(Fields.STREAM_ID)
        ? new ColumnSummary(stored.encoding(), rows(), null, stored.dictionaryEntries(), 0, 0)
        : stored;
  }

  /** The length of a field's values as text. */
  public long textBytes(String field) {
    ChunkEntry chunk = find(field);
    return chunk == null ? 0 : chunk.textBytes();
  }

  @Override
  public boolean mayContain(String field, Tokens tokens) {
    if (tokens.isEmpty()) {
      return true;
    }
    ChunkEntry chunk = find(field);
    if (chunk == null) {
      return false;
    }
    int length = chunk.summary().filterBytes();
    return length == 0
        || tokens.mayBeIn(
            token -> TokenFilter.mayContain(part.file(), chunk.filterPosition(), length, token));
  }

  private @Nullable ChunkEntry find(String field) {
    return part.directory().find(field.equals(Fields.STREAM_ID) ? Fields.STREAM : field, number);
  }

  @Override
  public String location() {
    return part.file().path().toString();
  }
}
