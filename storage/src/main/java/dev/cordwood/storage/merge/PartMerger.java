package dev.cordwood.storage.merge;

import dev.cordwood.storage.part.BlockEncoder;
import dev.cordwood.storage.part.BlockRows;
import dev.cordwood.storage.part.EncodedBlock;
import dev.cordwood.storage.part.PartBlock;
import dev.cordwood.storage.part.PartWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Streams the rows of sorted inputs into one part, a stream at a time. */
final class PartMerger {
  private final PartWriter output;
  private final int blockRows;
  private final BooleanSupplier cancelled;
  private final BlockEncoder encoder = new BlockEncoder();
  private final List<DecodedBlock> passed = new ArrayList<>();
  private @Nullable BlockRows block;

  PartMerger(PartWriter output, int blockRows, BooleanSupplier cancelled) {
    this.output = output;
    this.blockRows = blockRows;
    this.cancelled = cancelled;
  }

  /**
   * Merges the inputs, of which the earlier wins a tie, or throws {@link CancellationException}.
   */
  void merge(List<List<PartBlock>> inputs) throws IOException {
    DecodedBlock.Allowance allowance = new DecodedBlock.Allowance();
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
    writeBlock();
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
        take(cursor);
        more = cursor.advance();
      } while (more && cursor.time() < runnerUp);
      if (!more) {
        cursors.remove(earliest);
      }
    }
  }

  private void take(PartCursor cursor) throws IOException {
    BlockRows current = block;
    if (current == null || !current.accepts(cursor.tenant())) {
      writeBlock();
      current = new BlockRows(cursor.tenant(), blockRows);
      block = current;
    }
    current.add(cursor.block(), cursor.row());
  }

  private void writeBlock() throws IOException {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
    if (block != null) {
      for (EncodedBlock encoded : encoder.encode(block)) {
        output.add(encoded);
      }
    }
    passed.forEach(DecodedBlock::release);
    passed.clear();
  }
}
