package dev.cordwood.query.sort;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The final phase of a sort: it merges partial sorts by the keys that come with their rows, and
 * holds a batch of each. Rows with equal keys go in the order of their sources, or its reverse if
 * time descends.
 */
public final class MergedSort {
  private MergedSort() {}

  /** A source may wait for its next batch, and gives null after its last. */
  public static Flow of(
      List<Supplier<@Nullable Batch>> sources, Ordering ordering, Execution execution) {
    return Flow.deferred(
        () -> {
          RowCodec codec = new RowCodec(execution);
          List<Entries> runs = new ArrayList<>();
          for (Supplier<@Nullable Batch> batches : sources) {
            runs.add(new Source(batches, codec));
          }
          Entries merged = Entries.merging(ordering.isNewestFirst() ? runs.reversed() : runs);
          Cursor page = new PageReader(merged, ordering, codec, false);
          return () -> {
            Batch batch = page.next();
            return batch == null ? List.of() : List.of(Cursor.of(List.of(batch).iterator()));
          };
        });
  }

  private static final class Source implements Entries {
    private final Supplier<@Nullable Batch> batches;
    private final RowCodec codec;
    private final ByteBuilder entry = new ByteBuilder();
    private Column keys = ConstantColumn.empty(0);
    private RowCodec.Writer rows = (_, _) -> {};
    private int row;

    Source(Supplier<@Nullable Batch> batches, RowCodec codec) {
      this.batches = batches;
      this.codec = codec;
    }

    @Override
    public byte @Nullable [] next() {
      while (row == keys.size()) {
        Batch batch = batches.get();
        if (batch == null) {
          return null;
        }
        keys = batch.column(PageReader.KEY);
        rows = codec.writer(batch.without(PageReader.KEY::equals));
        row = 0;
      }
      entry.clear();
      keys.appendTo(row, entry);
      Entry.endKey(entry);
      rows.append(row++, entry);
      return entry.toArray();
    }
  }
}
