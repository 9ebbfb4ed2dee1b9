package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.fs.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * What the log holds beyond the parts, as found at start.
 *
 * @param segments the files that are there
 * @param durable the last batch that is in a part, in {@code payloads} or in {@code losses}
 */
public record LogReplay(
    List<Path> segments,
    List<ByteReader> payloads,
    long durable,
    long nextSequence,
    long nextSegment,
    List<Loss> losses) {

  /** Reads every intact batch after the sequence number that the parts have {@code covered}. */
  public static LogReplay read(Disk disk, Path folder, long covered) throws IOException {
    List<Segment> segments = Segment.readAll(disk, folder);
    Progress progress = new Progress(covered);
    for (int i = 0; i < segments.size(); i++) {
      progress.replay(
          segments.get(i), acknowledgedBefore(segments.subList(i + 1, segments.size())));
    }
    return new LogReplay(
        segments.stream().map(Segment::path).toList(),
        progress.payloads,
        progress.durable,
        Math.max(progress.highest, progress.durable) + 1,
        segments.isEmpty() ? 1 : segments.getLast().number() + 1,
        progress.losses);
  }

  /** The deliveries, decoded one by one: many small ones would not fit in memory together. */
  public Stream<Delivery> deliveries() {
    return payloads.stream().map(payload -> Payloads.decode(payload.fork()));
  }

  /** The last batch that was acknowledged before the log's first segment began. */
  public static long start(Disk disk, Path folder) throws IOException {
    return acknowledgedBefore(Segment.readAll(disk, folder)).orElse(0);
  }

  private static OptionalLong acknowledgedBefore(List<Segment> segments) {
    return segments.stream()
        .flatMap(segment -> segment.entries().stream())
        .mapToLong(entry -> entry.header().durable())
        .findFirst();
  }

  private static final class Progress {
    final List<ByteReader> payloads = new ArrayList<>();
    final List<Loss> losses = new ArrayList<>();
    long durable;
    long highest;
    private long expected;

    Progress(long covered) {
      durable = covered;
    }

    void replay(Segment segment, OptionalLong acknowledgedAtEnd) {
      String name = String.valueOf(segment.path().getFileName());
      List<Segment.Entry> entries = segment.entries();
      // Only this segment's own word counts for its middle: after a crash, a torn batch may lie
      // before an intact one that a later segment calls durable.
      long witnessed =
          entries.stream().mapToLong(entry -> entry.header().durable()).max().orElse(0);
      long last = Math.max(witnessed, acknowledgedAtEnd.orElse(0));
      expected = durable + 1;
      if (!entries.isEmpty()) {
        // Numbers that a failed write used up before this segment began are no loss.
        RecordHeader first = entries.getFirst().header();
        boolean opening = first.payloadBytes() == 0 || first.durable() == durable;
        loseUpTo(opening ? first.durable() : 0, name);
        expected = opening ? Math.max(expected, first.sequence()) : expected;
      }
      for (Segment.Entry entry : entries) {
        RecordHeader header = entry.header();
        long sequence = header.sequence();
        // A write that was reported as failed may be intact all the same; its sender has retried.
        boolean refused = sequence > acknowledgedAtEnd.orElse(Long.MAX_VALUE);
        highest = Math.max(highest, header.payloadBytes() == 0 ? sequence - 1 : sequence);
        if (header.payloadBytes() == 0 || sequence < expected || refused) {
          continue;
        }
        loseUpTo(Math.min(sequence - 1, witnessed), name);
        ByteReader payload = entry.payload();
        if (payload != null) {
          payloads.add(payload);
          durable = sequence;
        } else if (sequence <= witnessed || sequence == last) {
          losses.add(new Loss(name, sequence, 1, header.owner(), header.timeRange()));
        }
        expected = sequence + 1;
      }
      loseUpTo(last, name);
      durable = Math.max(durable, last);
    }

    private void loseUpTo(long sequence, String segment) {
      if (sequence >= expected) {
        losses.add(new Loss(segment, expected, sequence + 1 - expected, null, TimeRange.ALL));
        expected = sequence + 1;
      }
    }
  }
}
