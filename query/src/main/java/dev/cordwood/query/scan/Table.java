package dev.cordwood.query.scan;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The rows that one request may see: a tenant's part of a snapshot, less the hidden fields.
 *
 * @param damage collects the files whose rows were left out of a partial answer
 */
public record Table(
    Snapshot snapshot,
    Tenant tenant,
    List<FieldPattern> hidden,
    ScanCounters counters,
    Map<Path, DamagedFileException> damage) {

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
    damage.putIfAbsent(found.file(), found);
  }
}
