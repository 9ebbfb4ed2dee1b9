package dev.cordwood.storage.merge;

import dev.cordwood.storage.part.BlockAssembler;
import dev.cordwood.storage.part.PartBlock;
import dev.cordwood.storage.part.PartWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * Streams the rows of sorted inputs into one part. It throws {@link CancellationException} at the
 * next block once it is cancelled.
 */
final class PartMerger {
  private final BlockAssembler output;
  private final DecodedBlock.Allowance allowance;
  private final List<DecodedBlock> passed = new ArrayList<>();

  PartMerger(PartWriter part, MergeScheduler.Limits limits, BooleanSupplier cancelled) {
    allowance = new DecodedBlock.Allowance(limits.memoryBytes());
    output =
        new BlockAssembler(
            part,
            limits.blockRows(),
            () -> {
              passed.forEach(DecodedBlock::release);
              passed.clear();
              if (cancelled.getAsBoolean()) {
                throw new CancellationException();
              }
            });
  }

  /** Copies one input without some rows, which are given by the position of their block. */
  void copyWithout(List<PartBlock> blocks, Map<Long, RoaringBitmap> deleted) throws IOException {
    for (PartBlock block : blocks) {
      RoaringBitmap skipped = deleted.getOrDefault(block.position(), new RoaringBitmap());
      if (skipped.getCardinality() < block.rows()) {
        DecodedBlock source = new DecodedBlock(block, allowance);
        for (int row = 0; row < block.rows(); row++) {
          if (!skipped.contains(row)) {
            output.add(block.tenant(), source, row);
          }
        }
        passed.add(source);
      }
    }
    output.endBlock();
  }

  /** Merges the inputs a stream at a time. The earlier input wins a tie. */
  void merge(List<List<PartBlock>> inputs) throws IOException {
    List<PartCursor> cursors = new ArrayList<>();
    inputs.forEach(blocks -> cursors.add(new PartCursor(blocks, allowance, passed)));
    List<PartCursor> atStream = new ArrayList<>();
    while (!cursors.isEmpty()) {
      for (PartCursor cursor : cursors) {
        int order = atStream.isEmpty() ? 0 : cursor.compareStream(atStream.getFirst());
        if (order < 0) {
          atStream.clear();
        }
        if (order <= 0) {
          atStream.add(cursor);
        }
      }
      mergeStream(atStream);
      cursors.removeIf(PartCursor::hasEnded);
    }
    output.endBlock();
  }

  /** Takes all rows of the stream that these cursors are at, and empties the list. */
  private void mergeStream(List<PartCursor> cursors) throws IOException {
    while (!cursors.isEmpty()) {
      int earliest = 0;
      long runnerUp = Long.MAX_VALUE;
      for (int i = 1; i < cursors.size(); i++) {
        long best = cursors.get(earliest).time();
        long time = cursors.get(i).time();
        runnerUp = Math.min(runnerUp, Math.max(best, time));
        earliest = time < best ? i : earliest;
      }
      // Parts seldom overlap in time, so one look at the others is good for many rows.
      PartCursor cursor = cursors.get(earliest);
      boolean more;
      do {
        output.add(cursor.tenant(), cursor.block(), cursor.row());
        more = cursor.advance();
      } while (more && cursor.time() < runnerUp);
      if (!more) {
        cursors.remove(earliest);
      }
    }
  }
}
