package dev.cordwood.server.cluster.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.cluster.wire.Expectation;
import dev.cordwood.server.cluster.wire.NodeStatus;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.storage.block.TimeRange;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** One storage node: requests to it, and what was last heard of it. Any thread may use it. */
final class Node {
  private static final Logger LOG = System.getLogger(Node.class.getName());
  private static final Duration PROBE_PATIENCE = Duration.ofSeconds(3);

  /** After so long without a reply to any probe, its open requests are given up. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

  /** One probe may fail late because the gateway itself stood still. */
  private static final int FEWEST_MISSED_PROBES = 2;

  private static final int MOST_REASON_BYTES = 2000;

  final String name;

  /** Its place in its group, from zero. */
  final int shard;

  final NodeMeters meters;
  private final Endpoint endpoint;
  private final Set<Runnable> aborts = ConcurrentHashMap.newKeySet();
  private volatile @Nullable NodeStatus status;
  private volatile @Nullable NodeException failure;
  private volatile long heardAt = System.nanoTime();
  private volatile int missedProbes;
  private volatile boolean silent;

  /**
   * Whether the requests that were open when it vanished have been given up. Only probes use it.
   */
  private boolean vanished;

  /** Reads the body of a reply whose status is 200. */
  interface BodyReader<T> {
    T read(InputStream body) throws IOException, InterruptedException;
  }

  Node(String name, int shard, Endpoint endpoint, MeterRegistry registry) {
    this.name = name;
    this.shard = shard;
    this.endpoint = endpoint;
    this.meters = new NodeMeters(name, this::isUp, registry);
    this.failure =
        NodeException.overdue(NodeException.Kind.UNSENT, name, "it has not answered yet");
  }

  boolean isUp() {
    return failure == null;
  }

  /** Whether it is not up, but may only be slow to answer. */
  boolean isOverdue() {
    NodeException known = failure;
    return known != null && known.isOverdue && !isLongUnheard();
  }

  /** The last that it gave, however long ago. */
  @Nullable NodeStatus status() {
    return status;
  }

  /** The times that it accepts, or would if it were up; null until it has been heard. */
  @Nullable TimeRange acceptedTimes() {
    NodeStatus last = status;
    // The end moves with the clock. Left where it was last heard, the present would pass it.
    return last == null
        ? null
        : new TimeRange(last.earliest(), Saturated.add(last.latest(), System.nanoTime() - heardAt));
  }

  private boolean isLongUnheard() {
    return missedProbes >= FEWEST_MISSED_PROBES
        && System.nanoTime() - heardAt > LONGEST_SILENCE.toNanos();
  }

  /** Null if it takes rows. */
  @Nullable String whyNoWrites() {
    NodeException known = failure;
    if (known != null) {
      return known.getMessage();
    }
    String why = requireNonNull(status).whyNoWrites();
    return why.isEmpty()
        ? null
        : new NodeException(NodeException.Kind.DECLINED, name, why).getMessage();
  }

  /** The lower, the better for a query. */
  int rank() {
    NodeStatus last = status;
    return !isUp()
        ? Integer.MAX_VALUE
        : aborts.size() + ((last != null && last.isBehind()) ? 1 << 20 : 0);
  }

  void probe() throws InterruptedException {
    try {
      byte[] body = Wire.json(Expectation.NONE);
      status =
          exchange(
              Wire.STATUS,
              request -> request.timeout(PROBE_PATIENCE),
              body,
              json(NodeStatus.class),
              new HashSet<>());
      heardAt = System.nanoTime();
      silent = false;
      vanished = false;
      missedProbes = 0;
      if (failure != null) {
        failure = null;
        LOG.log(Level.INFO, "the storage node " + name + " is up");
      }
    } catch (NodeException e) {
      markDown(e);
      missedProbes = Math.min(missedProbes + 1, FEWEST_MISSED_PROBES);
      // A host that has lost power or its route closes no connection, though new ones fail at once.
      if (!vanished && e.kind != NodeException.Kind.MISCONFIGURED && isLongUnheard()) {
        vanished = true;
        aborts.forEach(Runnable::run);
      }
    }
  }

  /** Until the next probe succeeds. */
  synchronized void markDown(NodeException cause) {
    NodeException known = failure;
    if (known == null || (status == null && !known.getMessage().equals(cause.getMessage()))) {
      LOG.log(Level.WARNING, "cannot use " + cause.getMessage());
    }
    failure = cause;
  }

  /** Sends JSON and reads JSON. */
  <T> T call(String path, Object message, Class<T> answer)
      throws NodeException, InterruptedException {
    return call(path, UnaryOperator.identity(), Wire.json(message), json(answer));
  }

  <T> T call(
      String path, UnaryOperator<HttpRequest.Builder> details, byte[] body, BodyReader<T> reader)
      throws NodeException, InterruptedException {
    if (silent) {
      throw silence(NodeException.Kind.UNSENT);
    }
    return exchange(path, details, body, reader, aborts);
  }

  private <T> T exchange(
      String path,
      UnaryOperator<HttpRequest.Builder> details,
      byte[] body,
      BodyReader<T> reader,
      Set<Runnable> open)
      throws NodeException, InterruptedException {
    CompletableFuture<HttpResponse<InputStream>> sent;
    try {
      HttpRequest.Builder request =
          endpoint.request(path + (path.contains("?") ? "&" : "?") + "protocol=" + Wire.VERSION);
      request
          .header("Content-Type", "application/octet-stream")
          .POST(HttpRequest.BodyPublishers.ofByteArray(body));
      sent =
          endpoint.client.sendAsync(
              details.apply(request).build(), HttpResponse.BodyHandlers.ofInputStream());
    } catch (UnknownHostException e) {
      throw failure(e);
    } catch (IllegalArgumentException _) {
      // The message would quote them.
      throw new NodeException(
          NodeException.Kind.MISCONFIGURED, name, "its credentials cannot stand in a header");
    }
    Runnable abort = () -> abort(sent);
    open.add(abort);
    try {
      HttpResponse<InputStream> response = sent.get();
      if (response.statusCode() != 200) {
        throw refusal(response);
      }
      T result = reader.read(response.body());
      // A connection is used again only if its reply was read to the end.
      response.body().transferTo(OutputStream.nullOutputStream());
      return result;
    } catch (IOException | CancellationException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      throw failure(e);
    } catch (ExecutionException e) {
      throw failure(requireNonNullElse(e.getCause(), e));
    } finally {
      open.remove(abort);
      abort.run();
    }
  }

  /** Closes the connection unless the reply has ended, which cancels the node's work. */
  private static void abort(CompletableFuture<HttpResponse<InputStream>> sent) {
    if (!sent.cancel(true) && sent.state() == Future.State.SUCCESS) {
      try {
        sent.resultNow().body().close();
      } catch (IOException _) {
        // It is closed either way.
      }
    }
  }

  private NodeException refusal(HttpResponse<InputStream> response) throws IOException {
    int code = response.statusCode();
    String reason = new String(response.body().readNBytes(MOST_REASON_BYTES), UTF_8).strip();
    // Other errors are a failure halfway, or a proxy's word on a node that it has lost.
    NodeException.Kind kind =
        (code == 503 || code == 429)
            ? NodeException.Kind.DECLINED
            : code < 500 ? NodeException.Kind.MISCONFIGURED : NodeException.Kind.IN_DOUBT;
    return new NodeException(kind, name, code == 503 ? reason : "status " + code + ": " + reason);
  }

  private NodeException failure(Throwable cause) {
    if (cause instanceof HttpTimeoutException && isLongUnheard()) {
      silent = true;
      aborts.forEach(Runnable::run);
    }
    boolean unsent =
        cause instanceof ConnectException
            || cause instanceof HttpConnectTimeoutException
            || cause instanceof UnknownHostException;
    if (cause instanceof SSLHandshakeException
        && !(cause.getCause() instanceof IOException)
        && !String.valueOf(cause.getMessage()).contains("terminated the handshake")) {
      return new NodeException(
          NodeException.Kind.MISCONFIGURED, name, "TLS failed: " + cause.getMessage());
    }
    NodeException.Kind kind = unsent ? NodeException.Kind.UNSENT : NodeException.Kind.IN_DOUBT;
    if (silent && !(cause instanceof ConnectException)) {
      return silence(kind);
    }
    silent = false;
    return cause instanceof HttpTimeoutException
        ? NodeException.overdue(kind, name, "it does not answer")
        : new NodeException(kind, name, describe(cause, unsent));
  }

  private static String describe(Throwable cause, boolean unsent) {
    boolean unknown =
        cause instanceof UnknownHostException
            || cause.getCause() instanceof UnresolvedAddressException;
    return unknown
        ? "its host is unknown"
        : unsent ? "cannot connect" : "the connection broke: " + cause.getMessage();
  }

  private NodeException silence(NodeException.Kind kind) {
    return new NodeException(
        kind, name, "it has not answered for over " + LONGEST_SILENCE.toSeconds() + " seconds");
  }

  private static <T> BodyReader<T> json(Class<T> type) {
    return body -> Wire.read(body.readAllBytes(), type);
  }

  void close() {
    endpoint.client.shutdownNow();
  }
}
