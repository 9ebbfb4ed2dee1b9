package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cluster.wire.Wire;
import java.io.InputStream;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Sends rows to one node, a request at a time. The node stores each request's number with its rows,
 * so one whose reply was lost can safely be sent again.
 */
final class Sender {
  private static final Logger LOG = System.getLogger(Sender.class.getName());
  private static final Duration REQUEST_PATIENCE = Duration.ofMinutes(1);
  private static final Duration RESEND_PAUSE = Duration.ofMillis(200);

  final Node node;
  private final Duration resendDuration;
  private final String id = UUID.randomUUID().toString();
  private long number;

  Sender(Node node, Duration resendDuration) {
    this.node = node;
    this.resendDuration = resendDuration;
  }

  /**
   * Returns once the node has the rows. It fails if the node has not, or would not tell in time.
   */
  void send(byte[] envelope, long rows) throws NodeException, InterruptedException {
    String path = Wire.INSERT + "?sender=" + id + "&number=" + ++number;
    NodeException failure = attempt(path, envelope);
    if (failure != null && failure.kind == NodeException.Kind.IN_DOUBT) {
      long deadline = System.nanoTime() + resendDuration.toNanos();
      failure = attempt(path, envelope);
      while (failure != null && System.nanoTime() - deadline < 0) {
        Thread.sleep(RESEND_PAUSE);
        failure = attempt(path, envelope);
      }
      if (failure != null) {
        node.meters.doubtfulRows.increment((double) rows);
        LOG.log(
            Level.WARNING,
            "%d rows may be stored twice: %s did not say whether it has them"
                .formatted(rows, failure.getMessage()));
      }
    }
    if (failure != null) {
      throw failure;
    }
    node.meters.insertedBytes.increment(envelope.length);
  }

  private @Nullable NodeException attempt(String path, byte[] envelope)
      throws InterruptedException {
    try {
      var _ =
          node.call(
              path,
              request -> request.timeout(REQUEST_PATIENCE),
              envelope,
              InputStream::readAllBytes);
      return null;
    } catch (NodeException e) {
      node.meters.insertErrors.increment();
      if (e.kind == NodeException.Kind.UNSENT) {
        node.markDown(e);
      }
      return e;
    }
  }
}
