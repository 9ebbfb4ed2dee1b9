package dev.cordwood.storage.wal;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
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
  private long nextSequence;
  private long durable;
  private boolean sealed = true;

  public LogWriter(Disk disk, Path folder, LogReplay replay) {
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

  /** Makes encoded batches durable, with one sync for all. */
  public void append(List<byte[]> payloads) throws IOException {
    long sequence = nextSequence;
    nextSequence += payloads.size();
    boolean succeeded = false;
    try {
      buffer.clear();
      Disk.WritableFile target = file;
      boolean opening = target == null;
      if (target == null) {
        target = openSegment(sequence);
      }
      for (byte[] payload : payloads) {
        new RecordHeader(marker, sequence++, durable, payload.length).write(buffer);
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
      if (!succeeded || fileBytes >= SEGMENT_BYTES) {
        closeSegment();
      }
    }
  }

  private Disk.WritableFile openSegment(long firstSequence) throws IOException {
    Path path = folder.resolve(Segment.nameOf(nextSegment++));
    segments.add(path);
    Disk.WritableFile created = disk.create(path);
    file = created;
    fileBytes = 0;
    marker = ThreadLocalRandom.current().nextLong();
    FileKind.LOG.appendHeader(buffer);
    new RecordHeader(marker, firstSequence, durable, 0).write(buffer);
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
    new RecordHeader(marker, nextSequence, durable, 0).write(buffer);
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
