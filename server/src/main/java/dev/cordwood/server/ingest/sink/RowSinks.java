package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.block.RowBatch;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Opens sinks, and holds what all of them share. */
public final class RowSinks implements AutoCloseable {
  /** How long the rows of a sender that keeps its connection open wait for more to join them. */
  private static final Duration LINGER = Duration.ofMillis(200);

  /** What the operator chose for all protocols. */
  public record Settings(
      IngestLimits limits,
      String defaultMessage,
      boolean logsRows,
      boolean logsStreams,
      Clock clock) {}

  private final RowDestination destination;
  private final Settings settings;
  private final IngestMemory memory;
  private final IngestMeters meters;
  private final IngestLog log = new IngestLog();
  private final StreamCensus streams;
  private final SpareBuilders builders;
  private final Set<RowSink> open = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofVirtual().name("ingest-linger").factory());

  @SuppressWarnings("FutureReturnValueIgnored")
  public RowSinks(
      RowDestination destination, Settings settings, IngestMemory memory, MeterRegistry registry) {
    this.destination = destination;
    this.settings = settings;
    this.memory = memory;
    this.builders = new SpareBuilders(memory.usage().budget());
    this.meters = new IngestMeters(registry, memory, open);
    this.streams = new StreamCensus(settings.logsStreams(), settings.clock(), meters);
    long period = LINGER.toNanos() / 2;
    timer.scheduleWithFixedDelay(this::sendLingeringRows, period, period, TimeUnit.NANOSECONDS);
  }

  /** A sink for a sender that is told when its rows cannot be stored. */
  public RowSink open(String protocol, String sender, RowMapping mapping) {
    return open(destination, settings.clock(), protocol, sender, mapping);
  }

  /**
   * A sink for a sender that cannot be told. While storage fails, the sink holds the sender up and
   * tries again, until {@code givesUp}.
   */
  public RowSink openPatient(
      String protocol, String sender, RowMapping mapping, BooleanSupplier givesUp) {
    return open(
        new PatientDestination(destination, givesUp, meters, log),
        settings.clock(),
        protocol,
        sender,
        mapping);
  }

  /** A sink whose rows go elsewhere, and take their time from {@code clock} if they have none. */
  public RowSink open(
      RowDestination target, Clock clock, String protocol, String sender, RowMapping mapping) {
    RowSink sink = new RowSink(this, target, clock, protocol, sender, mapping);
    open.add(sink);
    return sink;
  }

  private void sendLingeringRows() {
    long limit = System.nanoTime() - LINGER.toNanos();
    open.forEach(sink -> sink.sendIfStartedBefore(limit));
  }

  /** Counts batches that came ready-made, and whose storing began at a nano time. */
  public void countStored(String protocol, List<RowBatch> batches, long began) {
    for (RowBatch batch : batches) {
      streams.count(batch);
      meters.protocol(protocol).stored(batch.rows(), batch.rawBytes(), System.nanoTime() - began);
    }
  }

  /** Counts and logs rows that are lost, without waiting for any sink. */
  public void dropped(String sender, Refusal refusal, long rows) {
    meters.dropped(refusal.reason(), rows);
    log.refusal(sender, refusal);
  }

  void forget(RowSink sink) {
    open.remove(sink);
  }

  public Settings settings() {
    return settings;
  }

  public IngestMemory memory() {
    return memory;
  }

  public StreamCensus streams() {
    return streams;
  }

  SpareBuilders builders() {
    return builders;
  }

  IngestMeters meters() {
    return meters;
  }

  public IngestLog log() {
    return log;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
