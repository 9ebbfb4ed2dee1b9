package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts a batch whose rows have too many field names between them, since each is a column. */
public final class Pieces implements Cursor {
  private static final long MOST_CELLS = 1 << 21;

  /** Adds the fields that rows name themselves. */
  @FunctionalInterface
  public interface Unpacker {
    /** The batch with its new fields, or null if they would have more than so many cells. */
    @Nullable Batch unpack(Batch batch, long mostCells);
  }

  private final Batch batch;
  private final Unpacker unpacker;
  private int done;
  private int pieceRows;
  private boolean cut;

  private Pieces(Batch batch, Unpacker unpacker) {
    this.batch = batch;
    this.unpacker = unpacker;
    this.pieceRows = batch.count();
  }

  public static Cursor of(Batch batch, Unpacker unpacker) {
    return new Pieces(batch, unpacker);
  }

  @Override
  public @Nullable Batch next() {
    if (done == batch.count()) {
      return null;
    }
    int count = Math.min(pieceRows, batch.count() - done);
    Batch piece =
        cut ? batch.gather(Arrays.copyOfRange(batch.rows(), done, done + count), count) : batch;
    Batch result = unpacker.unpack(piece, (cut && count == 1) ? Long.MAX_VALUE : MOST_CELLS);
    if (result == null) {
      cut = true;
      pieceRows = Math.max(count / 4, 1);
      return Batch.EMPTY;
    }
    done += count;
    return result;
  }
}
