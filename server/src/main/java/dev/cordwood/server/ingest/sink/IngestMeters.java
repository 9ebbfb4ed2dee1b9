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
            .map(
                reason ->
                    Counter.builder("vl.rows.dropped")
                        .description("Rows that were refused or only logged")
                        .tag("reason", reason.label())
                        .register(registry))
            .toList();
    tooLong =
        Counter.builder("vl.too.long.lines.skipped")
            .description("Lines that were refused for their length")
            .register(registry);
    streams =
        Counter.builder("vl.streams.created")
            .description("Streams that this process had not seen before")
            .register(registry);
    Gauge.builder("vl.insert.processors.count", open, Set::size)
        .description("Requests and connections that are writing")
        .register(registry);
    Gauge.builder("vm.concurrent.insert.capacity", () -> inRequests(memory.usage().budget()))
        .description("Memory for ingestion, in requests")
        .register(registry);
    Gauge.builder("vm.concurrent.insert.current", () -> inRequests(memory.usage().used()))
        .description("How much of that is in use")
        .register(registry);
    FunctionCounter.builder(
            "vm.concurrent.insert.limit.reached", memory, m -> (double) m.usage().waits())
        .description("Waits for memory")
        .register(registry);
    FunctionCounter.builder(
            "vm.concurrent.insert.limit.timeout", memory, m -> (double) m.usage().timeouts())
        .description("Waits for memory that ended in a refusal")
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
                Counter.builder("vl.rows.ingested")
                    .description("Rows stored")
                    .tag("type", type)
                    .register(registry),
                Counter.builder("vl.bytes.ingested")
                    .description("The size of the stored rows")
                    .tag("type", type)
                    .register(registry),
                Timer.builder("vl.insert.flush.duration")
                    .tag("type", type)
                    .publishPercentiles(0.5, 0.9, 0.99)
                    .description("How long batches took to become durable")
                    .register(registry)));
  }

  @SuppressWarnings("EnumOrdinal")
  void dropped(Refusal.Reason reason, long rows) {
    dropped.get(reason.ordinal()).increment((double) rows);
    if (reason == Refusal.Reason.TOO_LONG) {
      tooLong.increment((double) rows);
    }
  }

  void streamCreated() {
    streams.increment();
  }
}
