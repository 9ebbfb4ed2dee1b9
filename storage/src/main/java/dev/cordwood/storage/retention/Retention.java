package dev.cordwood.storage.retention;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Keeps rows for {@code past} before the clock's time, and accepts them up to {@code future}. */
public record Retention(Duration past, Duration future, Clock clock) {
  private static final System.Logger LOG = System.getLogger(Retention.class.getName());

  public TimeRange acceptedTimes() {
    Duration now = Duration.between(Instant.EPOCH, clock.instant());
    // The conversion saturates, so any retention is allowed.
    return new TimeRange(
        TimeUnit.NANOSECONDS.convert(now.minus(past)),
        TimeUnit.NANOSECONDS.convert(now.plus(future)));
  }

  /** Drops the days that have passed out of the window whole, in one change of the manifest. */
  public void dropExpiredDays(Catalog catalog) throws IOException {
    int firstKept = PartInfo.dayOf(acceptedTimes().min());
    List<PartInfo> expired =
        catalog.parts().stream().filter(part -> part.day() < firstKept).toList();
    if (!expired.isEmpty() && catalog.commitReplacement(expired, List.of())) {
      long rows = expired.stream().mapToLong(PartInfo::rows).sum();
      LOG.log(
          System.Logger.Level.INFO,
          "dropped "
              + rows
              + " rows from before "
              + LocalDate.ofEpochDay(firstKept)
              + ", the start of the retention period");
    }
  }
}
