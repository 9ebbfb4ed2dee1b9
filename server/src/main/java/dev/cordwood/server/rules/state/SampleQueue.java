package dev.cordwood.server.rules.state;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.log.ThrottledWarnings;
import dev.cordwood.server.runtime.NativeSnappy;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Samples on their way to remote write, oldest first, in files that are only appended to. A segment
 * is as much as one request takes. Its name is the number of samples before it, so the names alone
 * tell how many wait, and how many a damaged one has lost.
 */
public final class SampleQueue implements Closeable {
  private static final Logger LOG = System.getLogger(SampleQueue.class.getName());
  private static final ThrottledWarnings WARNINGS = new ThrottledWarnings(LOG);
  private static final Pattern NAME = Pattern.compile("[0-7][0-9a-f]{15}\\.samples");
  private static final int SEGMENT_BYTES = 1 << 20;
  private static final int SEGMENT_SAMPLES = 10_000;

  /** The intact records of a file that no longer grows. */
  public record Segment(long start, List<QueueRecord> records) {}

  private final Disk disk;
  private final Path folder;
  private final long mostSamples;
  private final NavigableSet<Long> starts = new TreeSet<>();
  private long end;
  private Disk.@Nullable WritableFile open;
  private long openBytes;
  private long overflowed;
  private long damaged;

  SampleQueue(Disk disk, Path folder, long mostSamples) throws IOException {
    this.disk = disk;
    this.folder = folder;
    this.mostSamples = mostSamples;
    NativeSnappy.prepare();
    for (String name : disk.list(folder)) {
      if (NAME.matcher(name).matches()) {
        checkVersion(folder.resolve(name));
        starts.add(HexFormat.fromHexDigitsToLong(name, 0, 16));
      }
    }
    if (!starts.isEmpty()) {
      // Even a file without a whole record keeps a name of its own.
      end = starts.last() + Math.max(1, read(starts.last()).samples());
    }
  }

  /** A record with more samples than this would make the queue drop more than it must. */
  public int samplesPerRecord() {
    return Math.clamp(mostSamples / 8, 1, SEGMENT_SAMPLES);
  }

  /** Returns once the record is synced. A full queue makes room by dropping its oldest segments. */
  public synchronized void append(QueueRecord record) throws IOException {
    if (open != null
        && (openBytes + record.request().length > SEGMENT_BYTES
            || end - starts.last() + record.samples() > samplesPerRecord())) {
      seal();
    }
    boolean fresh = open == null;
    ByteBuilder out = new ByteBuilder();
    if (fresh) {
      FileKind.SAMPLE_QUEUE.appendHeader(out);
    }
    record.appendTo(out);
    try {
      Disk.WritableFile file = open != null ? open : disk.create(fileOf(end));
      open = file;
      file.append(out.array(), 0, out.length());
      file.sync();
      if (fresh) {
        disk.sync(folder);
        starts.add(end);
      }
    } catch (IOException e) {
      seal();
      throw e;
    }
    openBytes += record.request().length;
    end += record.samples();
    while (size() > mostSamples && starts.size() > 1) {
      overflowed += drop(starts.first());
      WARNINGS.warn(
          "full",
          () ->
              "the queue for remote write is full, so its oldest samples are dropped; see -remoteWrite.maxQueueSize");
    }
  }

  /** The oldest segment, which stays until it is removed. Null if there is none. */
  public synchronized @Nullable Segment oldest() throws IOException {
    if (starts.isEmpty()) {
      return null;
    }
    if (starts.size() == 1) {
      seal();
    }
    long start = starts.first();
    QueueRecord.Found found = read(start);
    long lost = Math.max(0, endOf(start) - start - found.samples());
    if (lost > 0 || !found.whole()) {
      damaged += lost;
      LOG.log(
          Level.WARNING,
          "%s is damaged or was cut short; its %d intact samples are sent"
              .formatted(fileOf(start), found.samples()));
    }
    return new Segment(start, found.records());
  }

  /** False once it is removed, or dropped to make room. */
  public synchronized boolean holds(Segment segment) {
    return starts.contains(segment.start());
  }

  public synchronized void remove(Segment segment) {
    if (holds(segment)) {
      var _ = drop(segment.start());
    }
  }

  /** How many samples wait. */
  public synchronized long size() {
    return starts.isEmpty() ? 0 : end - starts.first();
  }

  /** How many samples were dropped to make room. */
  public synchronized long overflowed() {
    return overflowed;
  }

  /** How many samples were found missing from their files. */
  public synchronized long damaged() {
    return damaged;
  }

  @Override
  public synchronized void close() throws IOException {
    seal();
  }

  private long drop(long start) {
    long samples = endOf(start) - start;
    starts.remove(start);
    try {
      disk.delete(fileOf(start));
    } catch (IOException e) {
      WARNINGS.warn(
          "delete",
          () -> "cannot delete from the queue for remote write: " + StartException.describe(e));
    }
    return samples;
  }

  private long endOf(long start) {
    return Objects.requireNonNullElse(starts.higher(start), end);
  }

  private QueueRecord.Found read(long start) throws IOException {
    return QueueRecord.readAll(
        disk.exists(fileOf(start)) ? disk.readAll(fileOf(start)) : new byte[0]);
  }

  private void seal() throws IOException {
    Disk.WritableFile file = open;
    open = null;
    openBytes = 0;
    if (file != null) {
      file.close();
    }
  }

  private void checkVersion(Path path) throws IOException {
    try (Disk.ReadableFile file = disk.open(path)) {
      byte[] header = new byte[(int) Math.min(file.size(), FileKind.HEADER_BYTES)];
      file.read(0, header, header.length);
      StateFolder.refuseNewer(FileKind.SAMPLE_QUEUE, path, header);
    }
  }

  private Path fileOf(long start) {
    return folder.resolve(HexFormat.of().toHexDigits(start) + ".samples");
  }
}
