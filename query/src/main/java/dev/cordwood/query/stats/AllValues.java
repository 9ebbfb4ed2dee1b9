package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.List;

/** {@code values} */
final class AllValues extends PerGroup<AllValues.Items> {
  private final List<FieldPattern> fields;
  private final long limit;
  private final Slice value = new Slice();

  AllValues(List<FieldPattern> fields, long limit) {
    this.fields = fields;
    this.limit = limit;
  }

  /** The values, each after its length. */
  final class Items implements State {
    private final ByteBuilder values = new ByteBuilder(0);
    private long count;

    void add(byte[] bytes, int from, int to) {
      if (count < limit) {
        count++;
        long before = values.array().length;
        values.appendSized(bytes, from, to);
        charge(values.array().length - before);
      }
    }

    @Override
    public void write(ByteBuilder out) {
      out.append(values);
    }

    @Override
    public void merge(ByteReader in) {
      while (in.remaining() > 0) {
        int length = in.readVarInt();
        int from = in.skip(length);
        add(in.array(), from, from + length);
      }
    }

    @Override
    public void appendResult(ByteBuilder out) {
      Slice each = new Slice();
      out.append('[');
      for (ByteReader in = new ByteReader(values.array(), 0, values.length());
          in.remaining() > 0; ) {
        if (in.position() > 0) {
          out.append(',');
        }
        int length = in.readVarInt();
        int from = in.skip(length);
        each.set(in.array(), from, from + length);
        JsonText.appendEmbedded(each, out);
      }
      out.append(']');
    }
  }

  @Override
  Items newState() {
    return new Items();
  }

  @Override
  public void add(Batch batch, int[] groups) {
    for (FieldPattern pattern : fields) {
      for (Column column : batch.columns(List.of(pattern))) {
        for (int i = 0; i < batch.count(); i++) {
          column.read(batch.rows()[i], value);
          if (!pattern.prefix() || !value.isEmpty()) {
            state(groups[i]).add(value.bytes(), value.from(), value.to());
          }
        }
      }
    }
  }
}
