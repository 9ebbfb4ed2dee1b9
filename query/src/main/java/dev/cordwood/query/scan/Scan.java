package dev.cordwood.query.scan;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.filter.Verdict;
import dev.cordwood.query.label.LabelledBlock;
import dev.cordwood.query.scan.ScanCounters.Counter;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/** The rows of a table that pass a filter, a batch for each block. */
public final class Scan {
  private final Table table;
  private final Filter filter;
  private final RowFilter compiled;
  private final boolean partial;
  private final boolean labelled;
  private final List<FieldPattern> needed;

  /**
   * Prepares a scan.
   *
   * @param filter one without subqueries
   * @param partial whether to leave out damaged blocks instead of failing
   * @param needed the fields that later pipes may read
   */
  public Scan(Table table, Filter filter, boolean partial, List<FieldPattern> needed) {
    this.table = table;
    this.filter = filter;
    this.compiled = RowFilter.compile(filter);
    this.partial = partial;
    this.needed = needed;
    this.labelled = Trees.leaves(filter).stream().anyMatch(Filter.Labels.class::isInstance);
  }

  /** On all lanes, in no order. */
  public Flow all(Execution execution) {
    return Flow.of(() -> execution.share(blocks(), this::read));
  }

  /** On all lanes, the most promising blocks first, until the rest cannot matter. */
  public Flow ranked(Execution execution, BlockRanking ranking) {
    record Ranked(long rank, Block block) {}
    return Flow.of(
        () -> {
          List<Ranked> order = new ArrayList<>();
          for (Block block : blocks()) {
            try {
              order.add(new Ranked(ranking.bestRank(block), block));
            } catch (DamagedFileException e) {
              table.onDamage(e, partial);
            }
          }
          order.sort(Comparator.comparingLong(Ranked::rank));
          return execution.share(
              order,
              next -> {
                if (next.rank() <= ranking.cutoff()) {
                  return read(next.block());
                }
                table.counters().add(Counter.BLOCKS_OUTRANKED, 1);
                return Batch.EMPTY;
              });
        });
  }

  /** The rows of the feed's blocks instead of the table's, in their order. */
  public Flow following(BlockFeed feed) {
    return () -> {
      Iterator<Block> blocks = table.visible(feed.take()).iterator();
      return blocks.hasNext()
          ? List.of(() -> blocks.hasNext() ? read(blocks.next()) : null)
          : List.of();
    };
  }

  private List<Block> blocks() {
    return compiled.verdict() == Verdict.NONE
        ? List.of()
        : table.blocks(ScanScope.timeRange(filter), ScanScope.streams(filter), partial);
  }

  private Batch read(Block stored) {
    Block block =
        labelled
            ? new LabelledBlock(stored, field -> !FieldPattern.anyMatches(table.hidden(), field))
            : stored;
    ScanCounters counters = table.counters();
    try {
      RowFilter remaining = compiled.within(block);
      if (remaining.verdict() == Verdict.NONE) {
        counters.add(Counter.BLOCKS_PRUNED, 1);
        return Batch.EMPTY;
      }
      Batch batch = Batch.of(block).filter(remaining);
      if (partial && batch.count() > 0) {
        // Damage must show here: once a pipe has half a block in its state, it cannot be left out.
        batch.columns(needed);
      }
      counters.add(Counter.BLOCKS_SCANNED, 1);
      counters.add(Counter.ROWS_SCANNED, block.rows());
      counters.add(Counter.ROWS_FOUND, batch.count());
      return batch;
    } catch (DamagedFileException e) {
      table.onDamage(e, partial);
      return Batch.EMPTY;
    }
  }
}
