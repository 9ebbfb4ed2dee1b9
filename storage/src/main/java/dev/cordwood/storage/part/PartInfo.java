package dev.cordwood.storage.part;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * What the manifest knows of a part, so that no part is opened before it is needed.
 *
 * @param textBytes the size of its values as text
 * @param origin the log records that its rows came from
 */
public record PartInfo(
    long id, TimeRange timeRange, long rows, long textBytes, Origin origin, long fileBytes) {

  private static final Pattern FILE_NAME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d_[0-9a-f]{16}\\.part");

  private static final long NANOS_PER_DAY = TimeUnit.DAYS.toNanos(1);

  /** A range of sequence numbers of the write-ahead log, both ends included. */
  public record Origin(long first, long last) {
    /** Of rows that came by another way, such as from a backup. */
    static final Origin NONE = new Origin(0, 0);
  }

  public static boolean isFileName(String name) {
    return FILE_NAME.matcher(name).matches();
  }

  /** Stands in for a part of which nothing is known but the name of its file. */
  public static PartInfo unknown(String fileName) {
    int day = (int) LocalDate.parse(fileName.substring(0, 10)).toEpochDay();
    return new PartInfo(idOf(fileName), timesOf(day), 0, 0, Origin.NONE, 0);
  }

  static long idOf(String fileName) {
    return HexFormat.fromHexDigitsToLong(fileName, 11, 27);
  }

  /** The parts of each day, in their order. */
  public static NavigableMap<Integer, List<PartInfo>> byDay(List<PartInfo> parts) {
    NavigableMap<Integer, List<PartInfo>> byDay = new TreeMap<>();
    parts.forEach(part -> byDay.computeIfAbsent(part.day(), _ -> new ArrayList<>()).add(part));
    return byDay;
  }

  public static TimeRange timesOf(int day) {
    return new TimeRange(TimeUnit.DAYS.toNanos(day), TimeUnit.DAYS.toNanos(day + 1L) - 1);
  }

  /** The UTC day of a time, counted from 1970. */
  public static int dayOf(long time) {
    return (int) Math.floorDiv(time, NANOS_PER_DAY);
  }

  public static String fileName(int day, long id) {
    return LocalDate.ofEpochDay(day) + "_" + HexFormat.of().toHexDigits(id) + ".part";
  }

  public int day() {
    return dayOf(timeRange.min());
  }

  public String fileName() {
    return fileName(day(), id);
  }

  /** The same file as a part of another database, or of this one anew. */
  public PartInfo attachedAs(long newId) {
    return new PartInfo(newId, timeRange, rows, textBytes, Origin.NONE, fileBytes);
  }

  /** Whether this part is a later merge or rewrite of the other's rows. */
  public boolean wasMadeFrom(PartInfo other) {
    return id > other.id
        && day() == other.day()
        && other.origin.last > 0
        && origin.first <= other.origin.first
        && origin.last >= other.origin.last;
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
