package dev.cordwood.server.http;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts and times requests by their route's path, so that clients cannot make up labels. */
final class RequestMeters {
  private final MeterRegistry registry;
  private final Map<String, OfPath> byPath = new ConcurrentHashMap<>();

  private final Map<String, Timer> durations = new ConcurrentHashMap<>();
  private final Counter accepted;
  private final AtomicInteger open = new AtomicInteger();

  private record OfPath(Counter requests, Counter errors) {}

  RequestMeters(MeterRegistry registry) {
    this.registry = registry;
    accepted =
        Counter.builder("vm_tcplistener_accepts")
            .description("Connections accepted")
            .tag("name", "http")
            .register(registry);
    Gauge.builder("vm_tcplistener_conns", open::get)
        .description("Open connections")
        .tag("name", "http")
        .register(registry);
  }

  void connected() {
    accepted.increment();
    open.incrementAndGet();
  }

  void disconnected() {
    open.decrementAndGet();
  }

  /** Makes a path's counters exist, so that an alert sees their first rise. */
  void prepare(String path) {
    var _ = of(path);
  }

  void began(String path) {
    of(path).requests.increment();
  }

  void ended(String path, long nanos, boolean failed) {
    if (failed) {
      of(path).errors.increment();
    }
    durations
        .computeIfAbsent(
            path,
            _ ->
                Timer.builder("vl_http_request_duration")
                    .description("How long requests took")
                    .tag("path", path)
                    .publishPercentiles(0.5, 0.9, 0.99)
                    .register(registry))
        .record(nanos, TimeUnit.NANOSECONDS);
  }

  private OfPath of(String path) {
    return byPath.computeIfAbsent(
        path,
        _ ->
            new OfPath(
                counter("vl_http_requests", "Requests received", path),
                counter("vl_http_errors", "Requests that were refused or failed", path)));
  }

  private Counter counter(String name, String description, String path) {
    return Counter.builder(name).description(description).tag("path", path).register(registry);
  }
}
