package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.fs.Checksums;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The section that starts each record of a log segment: six longs and an int. A segment is a file
 * header, a record without payload that opens it, and records whose payload is a delivery.
 *
 * @param marker the same random number throughout a segment, by which a reader finds the next
 *     record after damage; no sender can know it and so forge a record inside a row
 * @param sequence counts batches across segments; a record without payload has that of the next one
 * @param durable the last batch that was durable when this record was written, which tells damage
 *     from a write that a crash tore
 * @param tenant with {@code timeRange}, what is lost if the payload is damaged; with the range of
 *     all times, rows of any tenant are
 */
record RecordHeader(
    long marker,
    long sequence,
    long durable,
    Tenant tenant,
    TimeRange timeRange,
    int payloadBytes) {
  static final int BYTES = 56;

  static RecordHeader withoutPayload(long marker, long nextSequence, long durable) {
    return new RecordHeader(marker, nextSequence, durable, Tenant.DEFAULT, new TimeRange(0, 0), 0);
  }

  static RecordHeader of(
      long marker, long sequence, long durable, Delivery delivery, int payloadBytes) {
    List<RowBatch> batches = delivery.batches();
    Tenant tenant = batches.isEmpty() ? Tenant.DEFAULT : batches.getFirst().tenant();
    TimeRange times = TimeRange.spanning(new long[0]);
    for (RowBatch batch : batches) {
      times = batch.tenant().equals(tenant) ? times.span(batch.timeRange()) : TimeRange.ALL;
    }
    return new RecordHeader(marker, sequence, durable, tenant, times, payloadBytes);
  }

  /** Whose rows the payload has, if they are one tenant's. */
  @Nullable Tenant owner() {
    return timeRange.equals(TimeRange.ALL) ? null : tenant;
  }

  void write(ByteBuilder out) {
    int start = out.length();
    out.appendLong(marker);
    out.appendLong(sequence);
    out.appendLong(durable);
    out.appendLong(tenant.pack());
    out.appendLong(timeRange.min());
    out.appendLong(timeRange.max());
    out.appendInt(payloadBytes);
    Checksums.seal(out, start);
  }

  /** The header at this place, if an intact one is there. */
  static @Nullable RecordHeader read(byte[] bytes, int at) {
    if (at > bytes.length - BYTES || !Checksums.isIntact(bytes, at, at + BYTES)) {
      return null;
    }
    ByteReader in = new ByteReader(bytes, at, at + BYTES);
    return new RecordHeader(
        in.readLong(),
        in.readLong(),
        in.readLong(),
        Tenant.unpack(in.readLong()),
        new TimeRange(in.readLong(), in.readLong()),
        in.readInt());
  }
}
