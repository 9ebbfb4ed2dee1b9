package dev.cordwood.storage.block;

import java.util.List;

/** Batches that are stored all or not at all, with the marks that they advance. */
public record Delivery(List<RowBatch> batches, List<Mark> marks) {
  public Delivery {
    batches = List.copyOf(batches);
    marks = List.copyOf(marks);
  }

  public static Delivery of(RowBatch batch) {
    return new Delivery(List.of(batch), List.of());
  }

  public long retainedBytes() {
    long bytes = 0;
    for (RowBatch batch : batches) {
      bytes += batch.retainedBytes();
    }
    return bytes;
  }
}
