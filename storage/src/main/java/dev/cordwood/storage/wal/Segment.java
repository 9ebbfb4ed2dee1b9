package dev.cordwood.storage.wal;

import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is intact in one file of the log. */
record Segment(Path path, long number, List<Entry> entries) {
  private static final Pattern NAME = Pattern.compile("[0-9a-f]{16}\\.wal");

  /** A record, with its payload if that is intact. */
  record Entry(RecordHeader header, @Nullable ByteReader payload) {}

  static String nameOf(long number) {
    return HexFormat.of().toHexDigits(number) + ".wal";
  }

  /** The segments in a folder, oldest first. */
  static List<Segment> readAll(Disk disk, Path folder) throws IOException {
    List<Segment> segments = new ArrayList<>();
    for (String name : disk.list(folder)) {
      if (NAME.matcher(name).matches()) {
        Path path = folder.resolve(name);
        segments.add(
            new Segment(
                path, HexFormat.fromHexDigitsToLong(name, 0, 16), parse(disk.readAll(path))));
      }
    }
    return segments;
  }

  private static List<Entry> parse(byte[] bytes) {
    List<Entry> entries = new ArrayList<>();
    int at = FileKind.HEADER_BYTES;
    // The opening record has the marker; if that is damaged, the one after it has.
    while (at < bytes.length && RecordHeader.read(bytes, at) == null) {
      at++;
    }
    if (at >= bytes.length) {
      return entries;
    }
    byte[] marker = Arrays.copyOfRange(bytes, at, at + Long.BYTES);
    while (at < bytes.length) {
      RecordHeader header = RecordHeader.read(bytes, at);
      int start = at + RecordHeader.BYTES;
      if (header != null && header.marker() == Bytes.getLong(marker, 0)) {
        at = (int) Math.min((long) start + header.payloadBytes(), bytes.length);
        entries.add(
            new Entry(
                header, at - start == header.payloadBytes() ? payload(bytes, start, at) : null));
        continue;
      }
      int next = Bytes.indexOf(bytes, at + 1, bytes.length, marker);
      at = next < 0 ? bytes.length : next;
      ByteReader payload = payload(bytes, start, at);
      if (payload != null) {
        entries.add(new Entry(following(entries.getLast().header, at - start), payload));
      }
    }
    return entries;
  }

  private static @Nullable ByteReader payload(byte[] bytes, int from, int to) {
    return Checksums.isIntact(bytes, from, to)
        ? new ByteReader(bytes, from, to - Checksums.BYTES)
        : null;
  }

  /** Stands in for a damaged header whose payload is intact. */
  private static RecordHeader following(RecordHeader last, int payloadBytes) {
    long sequence = last.payloadBytes() == 0 ? last.sequence() : last.sequence() + 1;
    return new RecordHeader(
        last.marker(), sequence, last.durable(), last.tenant(), last.timeRange(), payloadBytes);
  }
}
