package dev.cordwood.storage.part;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;

/**
 * What the manifest knows of a part, so that no part is opened before it is needed.
 *
 * @param textBytes the size of its values as text
 * @param origin the log records that its rows came from
 */
public record PartInfo(
    long id, TimeRange timeRange, long rows, long textBytes, Origin origin, long fileBytes) {

  public static final String SUFFIX = ".part";

  private static final long NANOS_PER_DAY = TimeUnit.DAYS.toNanos(1);

  /** A range of sequence numbers of the write-ahead log, both ends included. */
  public record Origin(long first, long last) {}

  /** The UTC day of a time, counted from 1970. */
  public static int dayOf(long time) {
    return (int) Math.floorDiv(time, NANOS_PER_DAY);
  }

  public static String fileName(int day, long id) {
    return LocalDate.ofEpochDay(day) + "_" + HexFormat.of().toHexDigits(id) + SUFFIX;
  }

  public int day() {
    return dayOf(timeRange.min());
  }

  public String fileName() {
    return fileName(day(), id);
  }

  public void write(ByteBuilder out) {
    out.appendVarLong(id);
    out.appendLong(timeRange.min());
    out.appendLong(timeRange.max());
    out.appendVarLong(rows);
    out.appendVarLong(textBytes);
    out.appendVarLong(origin.first);
    out.appendVarLong(origin.last);
    out.appendVarLong(fileBytes);
  }

  public static PartInfo read(ByteReader in) {
    return new PartInfo(
        in.readVarLong(),
        new TimeRange(in.readLong(), in.readLong()),
        in.readVarLong(),
        in.readVarLong(),
        new Origin(in.readVarLong(), in.readVarLong()),
        in.readVarLong());
  }
}
