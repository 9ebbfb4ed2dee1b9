package dev.cordwood.storage.merge;

import dev.cordwood.storage.merge.MergePolicy.Candidate;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.write.FreeSpace;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The parts that are being rewritten, and the disk space promised to that work. Callers that decide
 * on several answers hold this object's monitor, which is notified whenever work ends.
 */
final class Claims {
  private final FreeSpace space;
  private final Set<PartInfo> claimed = new HashSet<>();
  private final Set<String> damaged = new HashSet<>();
  private long promisedBytes;
  private int running;
  private volatile boolean closed;

  Claims(FreeSpace space) {
    this.space = space;
  }

  /** Claims the parts for a rewrite, unless the disk lacks the room to finish it. */
  synchronized boolean tryClaim(List<PartInfo> parts) {
    if (!space.hasRoomFor(promisedBytes + outputBound(parts))) {
      return false;
    }
    claimed.addAll(parts);
    promisedBytes += outputBound(parts);
    running++;
    return true;
  }

  synchronized void claim(List<PartInfo> parts) throws IOException {
    if (!tryClaim(parts)) {
      throw new IOException(
          "the disk lacks the " + outputBound(parts) + " free bytes that rewriting parts needs");
    }
  }

  synchronized void release(List<PartInfo> parts) {
    parts.forEach(claimed::remove);
    promisedBytes -= outputBound(parts);
    running--;
    notifyAll();
  }

  // Rows that are cut into other blocks may compress a little worse.
  private static long outputBound(List<PartInfo> parts) {
    return parts.stream().mapToLong(PartInfo::fileBytes).sum() * 5 / 4;
  }

  synchronized boolean isClaimed(PartInfo part) {
    return claimed.contains(part);
  }

  synchronized void markDamaged(String fileName) {
    damaged.add(fileName);
  }

  synchronized List<Candidate> candidates(List<PartInfo> parts) {
    return parts.stream()
        .map(
            part ->
                new Candidate(
                    part.fileBytes(),
                    !claimed.contains(part)
                        && (damaged.isEmpty() || !damaged.contains(part.fileName()))))
        .toList();
  }

  synchronized int running() {
    return running;
  }

  /** Waits until some work ends. */
  @SuppressWarnings("WaitNotInLoop") // Every caller looks again in a loop of its own.
  synchronized void awaitChange() throws IOException {
    checkOpen();
    try {
      wait();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a merge");
    }
  }

  void checkOpen() throws IOException {
    if (closed) {
      throw new IOException("the storage is closed");
    }
  }

  boolean isClosed() {
    return closed;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
