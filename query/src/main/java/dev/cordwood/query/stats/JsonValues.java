package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.sort.SortKeys;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** {@code json_values}. Without an order all keys are empty, so the first rows stay. */
final class JsonValues extends PerGroup<JsonValues.Items> {
  private final RowText text;
  private final List<SortKey> order;
  private final long limit;
  private final SortKeys keys = new SortKeys();
  private final ByteBuilder key = new ByteBuilder();

  JsonValues(List<FieldPattern> fields, List<SortKey> order, long limit) {
    this.text = RowText.json(batch -> batch.fieldNames(fields).stream().sorted().toList());
    this.order = order;
    this.limit = limit;
  }

  /** At least the first {@code limit} rows in order, and at most twice as many. */
  final class Items implements State {
    private final List<Keyed> items = new ArrayList<>();
    private byte @Nullable [] lastKey;

    boolean wants(byte[] bytes, int length) {
      return lastKey == null
          || Arrays.compareUnsigned(bytes, 0, length, lastKey, 0, lastKey.length) < 0;
    }

    void add(Keyed item) {
      items.add(item);
      charge(item.retainedBytes());
      if (items.size() / 2 >= limit) {
        items.sort(Keyed.ORDER);
        while (items.size() > limit) {
          charge(-items.removeLast().retainedBytes());
        }
        lastKey = items.getLast().key();
      }
    }

    @Override
    public void write(ByteBuilder out) {
      for (Keyed item : items) {
        out.appendSized(item.key(), 0, item.key().length);
        out.appendSized(item.text(), 0, item.text().length);
      }
    }

    @Override
    public void merge(ByteReader in) {
      while (in.remaining() > 0) {
        add(new Keyed(in.readSizedBytes(), in.readSizedBytes()));
      }
    }

    @Override
    public void appendResult(ByteBuilder out) {
      Keyed.appendSortedArray(items, limit, out);
    }
  }

  @Override
  Items newState() {
    return new Items();
  }

  @Override
  public void add(Batch batch, int[] groups) {
    IntFunction<byte[]> rows = text.lazily(batch);
    List<Column> columns = order.stream().map(each -> batch.column(each.field())).toList();
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      key.clear();
      for (int at = 0; at < columns.size(); at++) {
        keys.append(columns.get(at), row, order.get(at).descending(), key);
      }
      Items items = state(groups[i]);
      if (items.wants(key.array(), key.length())) {
        items.add(new Keyed(key.toArray(), rows.apply(row)));
      }
    }
  }
}
