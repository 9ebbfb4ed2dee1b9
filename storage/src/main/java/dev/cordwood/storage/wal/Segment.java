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
record Segment(Path path, List<Entry> entries) {
  private static final Pattern NAME = Pattern.compile("[0-9a-f]{16}\\.wal");

  /** An intact header, with its payload if that is intact too. */
  record Entry(RecordHeader header, @Nullable ByteReader payload) {}

  static String nameOf(long number) {
    return HexFormat.of().toHexDigits(number) + ".wal";
  }

  /** The number in a segment's name, or -1 for another file. */
  static long numberOf(String name) {
    return NAME.matcher(name).matches() ? HexFormat.fromHexDigitsToLong(name, 0, 16) : -1;
  }

  static Segment read(Disk disk, Path path) throws IOException {
    byte[] bytes = disk.readAll(path);
    List<Entry> entries = new ArrayList<>();
    byte[] marker = null;
    int at = FileKind.HEADER_BYTES;
    while (at >= 0 && at < bytes.length) {
      RecordHeader header = RecordHeader.read(bytes, at);
      if (header != null && (marker == null || header.marker() == Bytes.getLong(marker, 0))) {
        marker = marker == null ? Arrays.copyOfRange(bytes, at, at + Long.BYTES) : marker;
        int start = at + RecordHeader.BYTES;
        at = (int) Math.min((long) start + header.payloadBytes(), bytes.length);
        boolean intact =
            at - start == header.payloadBytes() && Checksums.isIntact(bytes, start, at);
        entries.add(
            new Entry(header, intact ? new ByteReader(bytes, start, at - Checksums.BYTES) : null));
      } else if (marker != null) {
        at = Bytes.indexOf(bytes, at + 1, bytes.length, marker);
      } else {
        at++; // The opening record is damaged, so the marker has to come from a later one.
      }
    }
    return new Segment(path, entries);
  }
}
