package dev.cordwood.storage.index;

import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TextColumn;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * Collects a part's {@link StreamPostings} in bounded memory. Labels with very many values, such as
 * the names of short-lived pods, are left to the token filter of {@code _stream}, which finds one
 * value as well at a tenth of the size.
 */
public final class StreamPostingsBuilder {
  private static final int MOST_LABELS = 64;
  private static final int MOST_VALUES = 4096;
  private static final int MOST_VALUE_BYTES = 256 << 10;
  private static final int VALUES_ALWAYS_KEPT = 64;
  private static final int ROWS_PER_VALUE = 2048;

  private final BytesTable names = new BytesTable();
  private final List<Label> labels = new ArrayList<>();
  private final StreamLabels reader = new StreamLabels();
  private final Slice text = new Slice();
  private int streams;

  private static final class Label {
    final BytesTable values = new BytesTable();
    final List<RoaringBitmap> streamsByValue = new ArrayList<>();
    boolean overflowed;

    void add(Slice value, int stream) {
      overflowed |=
          values.size() > MOST_VALUES
              || values.offsets()[values.size()] + value.length() > MOST_VALUE_BYTES;
      if (overflowed) {
        streamsByValue.clear();
        return;
      }
      int id = values.add(value);
      if (id == streamsByValue.size()) {
        streamsByValue.add(new RoaringBitmap());
      }
      streamsByValue.get(id).add(stream);
    }
  }

  /** Adds the distinct streams of the next block. */
  public void addBlock(TextColumn blockStreams) {
    for (int i = 0; i < blockStreams.size(); i++, streams++) {
      blockStreams.read(i, text);
      reader.reset(text);
      while (reader.next()) {
        Slice name = reader.name();
        int label = names.find(name.bytes(), name.from(), name.to());
        if (label < 0 && labels.size() < MOST_LABELS) {
          label = names.add(name);
          labels.add(new Label());
        }
        if (label >= 0) {
          labels.get(label).add(reader.value(), streams);
        }
      }
    }
  }

  public void write(long partRows, ByteBuilder out) {
    long mostValues = Math.max(VALUES_ALWAYS_KEPT, partRows / ROWS_PER_VALUE);
    for (int id = 0; id < labels.size(); id++) {
      Label label = labels.get(id);
      if (label.overflowed || label.values.size() > mostValues) {
        continue;
      }
      names.read(id, text);
      out.appendSized(text.bytes(), text.from(), text.to());
      out.appendVarLong(label.values.size());
      for (int value = 0; value < label.values.size(); value++) {
        label.values.read(value, text);
        out.appendSized(text.bytes(), text.from(), text.to());
        RoaringBitmap bitmap = label.streamsByValue.get(value);
        bitmap.runOptimize();
        ByteBuffer serialized = ByteBuffer.allocate(bitmap.serializedSizeInBytes());
        bitmap.serialize(serialized);
        byte[] bytes = serialized.array();
        out.appendSized(bytes, 0, bytes.length);
      }
    }
  }
}
