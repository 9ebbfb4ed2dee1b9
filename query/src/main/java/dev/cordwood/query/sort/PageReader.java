package dev.cordwood.query.sort;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchBuilder;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.storage.column.NumberColumn;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Turns ordered entries into the batches of an ordering's page. */
final class PageReader implements Cursor {
  /** The column that has each row's key in a partial sort. No field can have this name. */
  static final String KEY = "";

  /** How many entries one step may pass over. */
  private static final int STEP_ENTRIES = 1 << 15;

  private final Places entries;
  private final Ordering ordering;
  private final RowCodec codec;
  private final boolean withKeys;
  private boolean ended;

  PageReader(Entries entries, Ordering ordering, RowCodec codec, boolean withKeys) {
    this.entries = new Places(entries);
    this.ordering = ordering;
    this.codec = codec;
    this.withKeys = withKeys;
  }

  /** The rank and the keys come before the other fields. */
  @Override
  public @Nullable Batch next() {
    if (ended) {
      return null;
    }
    BatchBuilder out = new BatchBuilder();
    String rank = ordering.rank();
    if (rank != null) {
      out.field(rank);
    }
    ordering.thenByBytes().forEach(out::field);
    ordering.keys().forEach(key -> out.field(key.field()));
    RowCodec.Reader reader = codec.new Reader(out);
    long[] places = new long[rank == null ? 0 : Batch.TARGET_ROWS];
    for (int seen = 0; seen < STEP_ENTRIES && !out.isFull(); seen++) {
      byte[] entry = entries.next();
      boolean past = entries.place() > ordering.kept();
      if (entry == null || (past && ordering.partitionBy().isEmpty())) {
        ended = true;
        break;
      }
      if (entries.place() > ordering.offset() && !past) {
        if (rank != null) {
          places[out.rows()] = entries.place();
        }
        if (withKeys) {
          // The key ends with the row's place on this node, which means nothing on another.
          out.set(out.field(KEY), entry, 0, Entry.keyEnd(entry) - Long.BYTES);
        }
        reader.add(entry);
      }
    }
    Batch batch = out.build();
    return rank == null ? batch : batch.with(rank, NumberColumn.ofIntegers(places, batch.size()));
  }
}
