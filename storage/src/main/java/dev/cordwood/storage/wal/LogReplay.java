package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.fs.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What the log holds beyond the parts, as found at start.
 *
 * @param segments the files that are there
 * @param durable the last batch that is in a part or in {@code batches}
 * @param losses acknowledged batches that are damaged beyond reading
 */
public record LogReplay(
    List<Path> segments,
    List<RowBatch> batches,
    long durable,
    long nextSequence,
    long nextSegment,
    List<Loss> losses) {

  /** So many acknowledged batches are missing from a file. */
  public record Loss(Path segment, long batches) {}

  /** Reads every intact batch after the sequence number that the parts have {@code covered}. */
  public static LogReplay read(Disk disk, Path folder, long covered) throws IOException {
    List<Segment> segments = new ArrayList<>();
    long nextSegment = 1;
    for (String name : disk.list(folder)) {
      if (Segment.numberOf(name) >= 0) {
        // What a killed process left in the page cache is about to be served, so it has to last.
        disk.sync(folder.resolve(name));
        segments.add(Segment.read(disk, folder.resolve(name)));
        nextSegment = Segment.numberOf(name) + 1;
      }
    }
    Progress progress = new Progress(covered);
    for (int i = 0; i < segments.size(); i++) {
      progress.replay(
          segments.get(i), acknowledgedBefore(segments.subList(i + 1, segments.size())));
    }
    return new LogReplay(
        segments.stream().map(Segment::path).toList(),
        progress.batches,
        progress.durable,
        progress.highest + 1,
        nextSegment,
        progress.losses);
  }

  /** The last batch acknowledged before these segments began, or -1 if none of them says. */
  private static long acknowledgedBefore(List<Segment> later) {
    return later.stream()
        .flatMap(segment -> segment.entries().stream())
        .mapToLong(entry -> entry.header().durable())
        .findFirst()
        .orElse(-1);
  }

  private static final class Progress {
    final List<RowBatch> batches = new ArrayList<>();
    final List<Loss> losses = new ArrayList<>();
    long durable;
    long highest;

    Progress(long covered) {
      durable = covered;
      highest = covered;
    }

    void replay(Segment segment, long acknowledgedAtEnd) {
      List<Segment.Entry> entries = segment.entries();
      long witnessed =
          entries.stream().mapToLong(entry -> entry.header().durable()).max().orElse(0);
      long lost = 0;
      long expected = durable + 1;
      if (!entries.isEmpty()) {
        RecordHeader first = entries.getFirst().header();
        // Numbers that a failed write used up before this segment are no loss.
        expected =
            first.payloadBytes() == 0 && first.durable() <= durable
                ? Math.max(expected, first.sequence())
                : expected;
      }
      for (Segment.Entry entry : entries) {
        long sequence = entry.header().sequence();
        ByteReader payload = entry.payload();
        highest = Math.max(highest, entry.header().payloadBytes() == 0 ? sequence - 1 : sequence);
        // A write that was reported as failed may be intact all the same; its sender has retried.
        boolean refused = acknowledgedAtEnd >= 0 && sequence > acknowledgedAtEnd;
        if (payload != null && sequence >= expected && !refused) {
          lost += Math.max(0, Math.min(sequence, witnessed + 1) - expected);
          batches.add(BatchCodec.decode(payload));
          durable = sequence;
          expected = sequence + 1;
        }
      }
      long acknowledged = Math.max(witnessed, acknowledgedAtEnd);
      lost += Math.max(0, acknowledged + 1 - expected);
      durable = Math.max(durable, acknowledged);
      highest = Math.max(highest, durable);
      if (lost > 0) {
        losses.add(new Loss(segment.path(), lost));
      }
    }
  }
}
