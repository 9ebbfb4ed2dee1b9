package dev.cordwood.query.scan;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rows that one request may see: a tenant's part of a snapshot, less the hidden fields.
 *
 * @param omissions collects the names of what a partial answer has left out; any thread adds to it
 */
public record Table(
    Snapshot snapshot,
    Tenant tenant,
    List<FieldPattern> hidden,
    ScanCounters counters,
    Set<String> omissions) {

  /** The blocks that may have such rows. Damage fails the query unless it is {@code partial}. */
  public List<Block> blocks(TimeRange range, StreamSelector streams, boolean partial) {
    return range.isEmpty()
        ? List.of()
        : visible(snapshot.blocks(tenant, range, streams, found -> onDamage(found, partial)));
  }

  /** The hidden fields that blocks still show, since scans and filters depend on them. */
  public List<String> hiddenReservedFields() {
    return Stream.of(Fields.TIME, Fields.STREAM, Fields.STREAM_ID)
        .filter(field -> FieldPattern.anyMatches(hidden, field))
        .toList();
  }

  /** The same view of rows that were fetched, and so have been counted already. */
  public Table over(Snapshot fetched) {
    return new Table(fetched, tenant, hidden, new ScanCounters(), omissions);
  }

  List<Block> visible(List<Block> blocks) {
    counters.add(ScanCounters.Counter.BLOCKS_LISTED, blocks.size());
    List<Block> visible = new ArrayList<>(blocks.size());
    for (Block block : blocks) {
      visible.add(new VisibleBlock(block, hidden, counters));
    }
    return visible;
  }

  void onDamage(DamagedFileException found, boolean partial) {
    if (!partial) {
      throw found;
    }
    omissions.add("the damaged " + found.file());
  }
}
