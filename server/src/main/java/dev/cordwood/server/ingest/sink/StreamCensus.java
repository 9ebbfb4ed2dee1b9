package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.lang.System.Logger.Level;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.roaringbitmap.RoaringBitmap;

/**
 * Notices new streams, so that an operator can find a stream field with too many values. Storage
 * has no list of streams; one counts as new the first time that this process sees it.
 */
public final class StreamCensus {
  private static final System.Logger LOG = System.getLogger(StreamCensus.class.getName());

  // At this many it forgets them all, which bounds the memory at a few megabytes.
  private static final int MAX_REMEMBERED = 1 << 20;

  private final boolean alwaysLogs;
  private final Clock clock;
  private final IngestMeters meters;
  private final RoaringBitmap seen = new RoaringBitmap();

  /** The latest marks, each plus one. They spare most of the searches in {@link #seen}. */
  private final int[] recent = new int[1 << 14];

  private final Slice stream = new Slice();
  private int remembered;
  private Instant logsUntil = Instant.MIN;

  StreamCensus(boolean alwaysLogs, Clock clock, IngestMeters meters) {
    this.alwaysLogs = alwaysLogs;
    this.clock = clock;
    this.meters = meters;
  }

  public synchronized void logFor(Duration period) {
    logsUntil = clock.instant().plus(period);
  }

  synchronized void count(RowBatch batch) {
    var streams = batch.streams().entries();
    for (int entry = 0; entry < streams.size(); entry++) {
      streams.read(entry, stream);
      long hash = Bytes.hash(stream.bytes(), stream.from(), stream.to()) + batch.tenant().pack();
      // Twenty-eight bits keep the bitmap's containers few, and lose under 1% of the streams.
      if (isNew((int) (Bytes.mix(hash, 0x9e3779b97f4a7c15L) >>> 36))) {
        meters.streamCreated();
        if (alwaysLogs || clock.instant().isBefore(logsUntil)) {
          LOG.log(Level.INFO, "new stream of tenant " + batch.tenant() + ": " + stream);
        }
        if (++remembered == MAX_REMEMBERED) {
          seen.clear();
          remembered = 0;
        }
      }
    }
  }

  private boolean isNew(int mark) {
    int slot = mark & (recent.length - 1);
    if (recent[slot] == mark + 1) {
      return false;
    }
    recent[slot] = mark + 1;
    return seen.checkedAdd(mark);
  }
}
