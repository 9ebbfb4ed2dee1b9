package dev.cordwood.server.http;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The requests that are being answered, which a stopping server waits for. */
final class RunningRequests {
  private final Set<Exchange> running = new HashSet<>();
  private boolean stopping;

  static HttpError stoppingError() {
    return new HttpError(503, "the server is stopping", Duration.ofSeconds(1));
  }

  synchronized void enter(Exchange exchange) {
    if (stopping) {
      exchange.closeAfterReply();
      throw stoppingError();
    }
    running.add(exchange);
  }

  synchronized void leave(Exchange exchange) {
    running.remove(exchange);
    notifyAll();
  }

  /** Refuses new requests, and aborts those that take longer than {@code patience} to end. */
  void drain(Duration patience) throws InterruptedException {
    stop().forEach(Exchange::announceShutdown);
    awaitNone(patience);
    stop().forEach(Exchange::abort);
    awaitNone(Duration.ofSeconds(2));
  }

  private synchronized List<Exchange> stop() {
    stopping = true;
    return List.copyOf(running);
  }

  private synchronized void awaitNone(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!running.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
