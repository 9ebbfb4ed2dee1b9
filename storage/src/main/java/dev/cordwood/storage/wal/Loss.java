package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import org.jspecify.annotations.Nullable;

/**
 * Acknowledged batches that a damaged segment of the log no longer yields.
 *
 * @param tenant whose they were, if that is known
 * @param timeRange a range that holds all their rows
 */
public record Loss(
    String segment, long firstBatch, long batches, @Nullable Tenant tenant, TimeRange timeRange) {

  /** Whether the lost rows may include some of this tenant (null for any) and range. */
  public boolean affects(@Nullable Tenant asked, TimeRange range) {
    return (tenant == null || asked == null || tenant.equals(asked)) && timeRange.overlaps(range);
  }

  public String describe() {
    String count =
        batches == 1 ? "an acknowledged batch is lost" : batches + " acknowledged batches are lost";
    return tenant == null
        ? count
        : count + " (tenant " + tenant + ", " + timeRange.describe() + ")";
  }

  public void write(ByteBuilder out) {
    out.appendSized(segment);
    out.appendVarLong(firstBatch);
    out.appendVarLong(batches);
    out.append(tenant == null ? 0 : 1);
    out.appendLong(tenant == null ? 0 : tenant.pack());
    out.appendLong(timeRange.min());
    out.appendLong(timeRange.max());
  }

  public static Loss read(ByteReader in) {
    String segment = in.readSizedString();
    long firstBatch = in.readVarLong();
    long batches = in.readVarLong();
    boolean known = in.readByte() != 0;
    Tenant tenant = Tenant.unpack(in.readLong());
    return new Loss(
        segment,
        firstBatch,
        batches,
        known ? tenant : null,
        new TimeRange(in.readLong(), in.readLong()));
  }
}
