package dev.cordwood.server.ingest.sink;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The meters of ingestion, under the names that VictoriaLogs's dashboards and alerts read. */
final class IngestMeters {
  /** The meters of one protocol. */
  record Protocol(Counter rows, Counter bytes, Timer flushes) {
    void stored(int rowCount, long byteCount, long nanos) {
      rows.increment(rowCount);
      bytes.increment((double) byteCount);
      flushes.record(nanos, TimeUnit.NANOSECONDS);
    }
  }

  private final MeterRegistry registry;
  private final Map<String, Protocol> protocols = new ConcurrentHashMap<>();
  private final List<Counter> dropped;
  private final Counter tooLong;
  private final Counter streams;

  IngestMeters(MeterRegistry registry, IngestMemory memory, Set<RowSink> open) {
    this.registry = registry;
    // A series that starts at zero lets an alert see its first rise.
    dropped =
        Arrays.stream(Refusal.Reason.values())
            .map(reason -> registry.counter("vl.rows.dropped", "reason", reason.label()))
            .toList();
    tooLong = registry.counter("vl.too.long.lines.skipped");
    streams = registry.counter("vl.streams.created");
    Gauge.builder("vl.insert.processors.count", open, Set::size).register(registry);
    Gauge.builder("vm.concurrent.insert.capacity", () -> inRequests(memory.usage().budget()))
        .register(registry);
    Gauge.builder("vm.concurrent.insert.current", () -> inRequests(memory.usage().used()))
        .register(registry);
    FunctionCounter.builder(
            "vm.concurrent.insert.limit.reached", memory, m -> (double) m.usage().waits())
        .register(registry);
    FunctionCounter.builder(
            "vm.concurrent.insert.limit.timeout", memory, m -> (double) m.usage().timeouts())
        .register(registry);
  }

  private static long inRequests(long bytes) {
    return bytes / IngestMemory.REQUEST_BYTES;
  }

  Protocol protocol(String name) {
    return protocols.computeIfAbsent(
        name,
        type ->
            new Protocol(
                registry.counter("vl.rows.ingested", "type", type),
                registry.counter("vl.bytes.ingested", "type", type),
                Timer.builder("vl.insert.flush.duration")
                    .tag("type", type)
                    .publishPercentiles(0.5, 0.9, 0.99)
                    .register(registry)));
  }

  @SuppressWarnings("EnumOrdinal")
  void dropped(Refusal.Reason reason, int rows) {
    dropped.get(reason.ordinal()).increment(rows);
    if (reason == Refusal.Reason.TOO_LONG) {
      tooLong.increment(rows);
    }
  }

  void streamCreated() {
    streams.increment();
  }
}
