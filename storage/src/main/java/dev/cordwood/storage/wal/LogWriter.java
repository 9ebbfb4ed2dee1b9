package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Appends to the log. One thread at a time may use it. */
public final class LogWriter {
  /** A segment is read whole at start. */
  private static final long SEGMENT_BYTES = 32 << 20;

  private static final int WRITE_BYTES = 256 << 10;

  private final Disk disk;
  private final Path folder;
  private final ByteBuilder buffer = new ByteBuilder();
  private final List<Path> segments;
  private Disk.@Nullable WritableFile file;
  private long nextSegment;
  private long marker;
  private long fileBytes;
  private final AtomicLong bytesSinceRoll = new AtomicLong();
  private long nextSequence;
  private long durable;
  private boolean sealed = true;

  /** A delivery with its encoding, which its sender's thread has made. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Entry(Delivery delivery, byte[] payload) {
    public Entry(Delivery delivery) {
      this(delivery, Payloads.encode(delivery));
    }
  }

  public LogWriter(Disk disk, Path folder, LogReplay replay) throws IOException {
    // What a killed process left in the page cache is about to be served, so it has to last.
    for (Path segment : replay.segments()) {
      disk.sync(segment);
    }
    this.disk = disk;
    this.folder = folder;
    this.segments = new ArrayList<>(replay.segments());
    this.nextSegment = replay.nextSegment();
    this.nextSequence = replay.nextSequence();
    this.durable = replay.durable();
  }

  /** The sequence number of the last batch that is durable. */
  public long durable() {
    return durable;
  }

  /** Any thread may ask this. */
  public long bytesSinceRoll() {
    return bytesSinceRoll.get();
  }

  /** Makes encoded batches durable, with one sync for all. */
  public void append(List<Entry> entries) throws IOException {
    long sequence = nextSequence;
    nextSequence += entries.size();
    boolean opening = file == null;
    boolean succeeded = false;
    try {
      buffer.clear();
      Disk.WritableFile target = file;

      if (target == null) {
        target = openSegment(sequence);
      }
      for (Entry entry : entries) {
        byte[] payload = entry.payload;
        bytesSinceRoll.addAndGet(RecordHeader.BYTES + (long) payload.length);
        RecordHeader.of(marker, sequence++, durable, entry.delivery, payload.length).write(buffer);
        if (buffer.length() + payload.length <= WRITE_BYTES) {
          buffer.append(payload);
        } else {
          drain(target);
          target.append(payload, 0, payload.length);
          fileBytes += payload.length;
        }
      }
      drain(target);
      target.sync();
      if (opening) {
        disk.sync(folder);
      }
      durable = sequence - 1;
      sealed = false;
      succeeded = true;
    } finally {
      // After a failed write or sync the file's state is unknown, and a later sync proves nothing.
      if (!succeeded) {
        closeSegment();
        if (opening) {
          dropUnusedSegment();
        }
      }
    }
    if (fileBytes >= SEGMENT_BYTES) {
      seal();
      closeSegment();
    }
  }

  /** Keeps a disk that fails every write from filling with empty segments. */
  private void dropUnusedSegment() {
    try {
      disk.delete(segments.getLast());
      segments.removeLast();
    } catch (IOException _) {
      // It goes with the others after the next flush.
    }
  }

  private Disk.WritableFile openSegment(long firstSequence) throws IOException {
    // Named after its first batch where possible, so that no name returns once the log is empty.
    long number = Math.max(nextSegment, firstSequence);
    nextSegment = number + 1;
    Path path = folder.resolve(Segment.nameOf(number));
    segments.add(path);
    Disk.WritableFile created = disk.create(path);
    file = created;
    fileBytes = 0;
    marker = ThreadLocalRandom.current().nextLong();
    FileKind.LOG.appendHeader(buffer);
    RecordHeader.withoutPayload(marker, firstSequence, durable).write(buffer);
    return created;
  }

  private void drain(Disk.WritableFile target) throws IOException {
    if (buffer.length() > 0) {
      target.append(buffer.array(), 0, buffer.length());
      fileBytes += buffer.length();
      buffer.clear();
    }
  }

  /**
   * Notes in the log that its last batches are durable, so that damage to them cannot pass for a
   * torn write. It needs no sync, and nothing is lost if it fails.
   */
  public void seal() {
    Disk.WritableFile target = file;
    if (target == null || sealed) {
      return;
    }
    sealed = true;
    buffer.clear();
    RecordHeader.withoutPayload(marker, nextSequence, durable).write(buffer);
    try {
      drain(target);
    } catch (IOException _) {
      closeSegment();
    }
  }

  /** Ends the current segment, and hands over all that can go once their batches are in parts. */
  public List<Path> roll() {
    seal();
    closeSegment();
    List<Path> ended = List.copyOf(segments);
    segments.clear();
    bytesSinceRoll.set(0);
    return ended;
  }

  private void closeSegment() {
    Disk.WritableFile open = file;
    file = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException _) {
      // All that was acknowledged has been synced.
    }
  }
}
