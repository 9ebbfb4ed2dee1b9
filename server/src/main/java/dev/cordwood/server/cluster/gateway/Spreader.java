package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cluster.wire.Envelopes;
import dev.cordwood.storage.block.RowBatch;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/**
 * Hands batches to the nodes. They wait in one queue, and each node has a few senders that take
 * turns at it, so a slow node gets less and a dead one nothing.
 */
final class Spreader {
  private static final long REQUEST_BYTES = 4 << 20;

  private static final class Waiting {
    final RowBatch batch;
    final long bytes;
    final CompletableFuture<Void> stored = new CompletableFuture<>();

    /** Why each node that was tried did not take it. */
    final Map<Node, String> refusals = new HashMap<>();

    /** A node has refused a request that it was in, perhaps because of another batch. */
    boolean travelsAlone;

    Waiting(RowBatch batch) {
      this.batch = batch;
      this.bytes = batch.retainedBytes();
    }
  }

  private final List<Node> nodes;
  private final Allowance allowance;
  private final boolean compress;
  private final Deque<Waiting> queue = new ArrayDeque<>();
  private final List<Sender> idle = new ArrayList<>();

  /** It holds about {@code mostBytes} of batches at most; then writers wait. */
  Spreader(List<Node> nodes, GatewayFlags flags, long mostBytes) {
    if (flags.concurrency < 1 || flags.concurrency > 64) {
      throw new StartException("-insert.concurrency must be from 1 to 64");
    } else if (flags.resendDuration.compareTo(Duration.ofHours(1)) > 0) {
      throw new StartException("-insert.resendDuration can be at most 1h");
    }
    this.nodes = nodes;
    this.allowance = new Allowance(mostBytes);
    for (int round = 0; round < flags.concurrency; round++) {
      nodes.forEach(node -> idle.add(new Sender(node, flags.resendDuration)));
    }
    this.compress = !flags.plainInserts;
  }

  /** Completes once a node has the rows on its disk, or fails with an IOException. */
  CompletableFuture<Void> append(RowBatch batch) {
    Waiting waiting = new Waiting(batch);
    try {
      allowance.take(waiting.bytes);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return CompletableFuture.failedFuture(
          new InterruptedIOException("interrupted while waiting for a node"));
    }
    synchronized (this) {
      queue.add(waiting);
      dispatch();
    }
    return waiting.stored.whenComplete((_, _) -> allowance.giveBack(waiting.bytes));
  }

  /** Gives idle senders work, and fails what no node is left for. Call it when a node changes. */
  synchronized void dispatch() {
    for (Iterator<Sender> senders = idle.iterator(); senders.hasNext() && !queue.isEmpty(); ) {
      Sender sender = senders.next();
      List<Waiting> load = sender.node.whyNoWrites() == null ? takeFor(sender.node) : List.of();
      if (!load.isEmpty()) {
        senders.remove();
        Thread.startVirtualThread(() -> deliver(sender, load));
      }
    }
    queue.removeIf(this::failIfHopeless);
  }

  private List<Waiting> takeFor(Node node) {
    List<Waiting> load = new ArrayList<>();
    long bytes = 0;
    for (Iterator<Waiting> rest = queue.iterator(); rest.hasNext() && bytes < REQUEST_BYTES; ) {
      Waiting next = rest.next();
      if (!next.refusals.containsKey(node) && (load.isEmpty() || !next.travelsAlone)) {
        rest.remove();
        load.add(next);
        if (next.travelsAlone) {
          break;
        }
        bytes += next.bytes;
      }
    }
    return load;
  }

  private boolean failIfHopeless(Waiting waiting) {
    List<String> reasons = new ArrayList<>();
    for (Node node : nodes) {
      // A busy node is worth waiting for, until it has been silent for too long.
      String reason =
          waiting.refusals.getOrDefault(node, node.isOverdue() ? null : node.whyNoWrites());
      if (reason == null) {
        return false;
      }
      reasons.add(reason);
    }
    waiting.stored.completeExceptionally(
        new IOException("no node takes them: " + String.join("; ", reasons)));
    return true;
  }

  private void deliver(Sender sender, List<Waiting> load) {
    String refusal = null;
    boolean mayBeOnesFault = false;
    try {
      List<RowBatch> batches = load.stream().map(each -> each.batch).toList();
      sender.send(
          Envelopes.ofRows(batches, compress), batches.stream().mapToLong(RowBatch::rows).sum());
    } catch (NodeException e) {
      refusal = e.getMessage();
      // Such as a tenant that the gateway may not write to, or too many bytes.
      mayBeOnesFault = e.kind == NodeException.Kind.MISCONFIGURED && load.size() > 1;
    } catch (InterruptedException | RuntimeException | Error e) {
      refusal = "sending to " + sender.node.name + " failed: " + e;
    }
    synchronized (this) {
      for (Waiting waiting : load.reversed()) {
        if (refusal == null) {
          waiting.stored.complete(null);
        } else if (mayBeOnesFault) {
          waiting.travelsAlone = true;
          queue.addFirst(waiting);
        } else {
          waiting.refusals.put(sender.node, refusal);
          queue.addFirst(waiting);
        }
      }
      idle.add(sender);
      dispatch();
    }
  }

  /** Bytes that writers take in their order of arrival. One that wants more than all gets all. */
  private static final class Allowance {
    private final int units;
    private final Semaphore free;

    Allowance(long bytes) {
      units = Math.clamp(bytes >> 10, 1, Integer.MAX_VALUE);
      free = new Semaphore(units, true);
    }

    void take(long bytes) throws InterruptedException {
      free.acquire(unitsOf(bytes));
    }

    void giveBack(long bytes) {
      free.release(unitsOf(bytes));
    }

    private int unitsOf(long bytes) {
      return Math.clamp(bytes >> 10, 1, units);
    }
  }
}
