package dev.cordwood.server.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.JsonDocument;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Runs a protocol's reader into a real sink: all it may throw is a reason for the sender. */
public final class FuzzSink implements RowDestination {
  private static final IngestMemory MEMORY = new IngestMemory(1L << 40, Duration.ZERO);
  private static final AtomicLong STORED = new AtomicLong();
  private static final RowSinks SINKS =
      new RowSinks(
          new FuzzSink(),
          new RowSinks.Settings(
              new IngestLimits(500, 20, 5), "none", false, false, Clock.systemUTC()),
          MEMORY,
          new SimpleMeterRegistry());
  private static final RowMapping MAPPING =
      new RowMapping(
          Tenant.DEFAULT,
          List.of("t"),
          List.of("m"),
          List.of(),
          List.of("i*"),
          List.of("*"),
          Map.of("e", "x"),
          List.of("p"),
          false);

  /** A protocol's reader over one input. */
  @FunctionalInterface
  public interface Reader {
    void read(RowSink sink) throws IOException;
  }

  private FuzzSink() {}

  public static void run(Reader reader) throws IOException {
    try (RowSink sink = SINKS.open("fuzz", "Jazzer", MAPPING)) {
      try {
        reader.read(sink);
      } catch (BadBodyException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
      assertThat(sink.finish().accepted()).isEqualTo(STORED.getAndSet(0));
    }
  }

  public static JsonDocument json(byte[] input) throws IOException {
    try (IngestMemory.Lease lease = MEMORY.lease()) {
      return JsonDocument.of(new WholeBody(input, input.length), LegacyText.WESTERN, lease);
    }
  }

  @Override
  public CompletableFuture<Void> append(RowBatch batch) {
    STORED.addAndGet(batch.rows());
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public TimeRange acceptedTimes() {
    return new TimeRange(0, Long.MAX_VALUE / 2);
  }

  @Override
  public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
    return acceptedTimes();
  }
}
