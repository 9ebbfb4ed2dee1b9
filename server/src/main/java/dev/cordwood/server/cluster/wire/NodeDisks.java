package dev.cordwood.server.cluster.wire;

import dev.cordwood.storage.StorageStats;
import java.time.LocalDate;
import java.util.List;

/** A node's share of the status page. */
public record NodeDisks(
    boolean readOnly, long freeBytes, long totalBytes, long unflushedRows, List<Day> days) {
  /** The date is in ISO 8601. */
  public record Day(String date, int parts, long rows, long fileBytes, long textBytes) {
    public Day plus(Day other) {
      return new Day(
          date,
          parts + other.parts,
          rows + other.rows,
          fileBytes + other.fileBytes,
          textBytes + other.textBytes);
    }

    public StorageStats.Day toStats() {
      return new StorageStats.Day(LocalDate.parse(date), parts, rows, fileBytes, textBytes);
    }
  }

  public static NodeDisks of(StorageStats stats) {
    return new NodeDisks(
        stats.readOnly(),
        stats.freeDiskBytes(),
        stats.totalDiskBytes(),
        stats.memtableRows(),
        stats.days().stream()
            .map(
                day ->
                    new Day(
                        day.date().toString(),
                        day.parts(),
                        day.rows(),
                        day.fileBytes(),
                        day.textBytes()))
            .toList());
  }
}
