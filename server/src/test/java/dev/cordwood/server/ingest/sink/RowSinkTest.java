package dev.cordwood.server.ingest.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.TestClient;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The sink over a destination whose syncs the test completes by hand. */
class RowSinkTest implements RowDestination {
  private static final int BUDGET = 8 << 20;

  private final List<RowBatch> batches = new CopyOnWriteArrayList<>();
  private final List<CompletableFuture<Void>> syncs = new CopyOnWriteArrayList<>();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final IngestMemory memory = new IngestMemory(BUDGET, Duration.ZERO);

  @AutoClose
  private final RowSinks sinks =
      new RowSinks(
          this,
          new RowSinks.Settings(IngestLimits.DEFAULT, "none", false, false, Clock.systemUTC()),
          memory,
          meters);

  @Override
  public CompletableFuture<Void> append(RowBatch batch) {
    CompletableFuture<Void> sync = new CompletableFuture<>();
    batches.add(batch);
    syncs.add(sync);
    return sync;
  }

  @Override
  public TimeRange acceptedTimes() {
    return TimeRange.ALL;
  }

  @Override
  public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
    return TimeRange.ALL;
  }

  private static void addRows(RowSink sink, int count) throws IOException {
    FieldList fields = new FieldList();
    for (int row = 0; row < count; row++) {
      fields.clear();
      fields.add("app", "a" + row % 3);
      fields.add("_msg", "row " + row);
      sink.add(fields, 1, row, row + 1);
    }
  }

  private int rowsSent() {
    return batches.stream().mapToInt(RowBatch::rows).sum();
  }

  @Test
  void parsingGoesOnBesideSyncsAndFinishingWaitsForThemAll() throws Exception {
    try (RowSink sink = sinks.open("test", "me", RowMapping.DEFAULT)) {
      addRows(sink, 20_000);
      assertThat(syncs).hasSizeGreaterThan(1);
      FutureTask<IngestReport> finish = new FutureTask<>(sink::finish);
      Thread finisher = Thread.startVirtualThread(finish);
      TestClient.await(
          "all rows are sent", () -> rowsSent() == 20_000 && syncs.size() == batches.size());
      syncs.stream().skip(1).forEach(sync -> sync.complete(null));
      TestClient.await("it waits or ends", () -> finisher.getState() != Thread.State.RUNNABLE);
      assertThat(finish).isNotDone();
      syncs.getFirst().complete(null);
      assertThat(finish.get().accepted()).isEqualTo(20_000);
    }
    assertThat(meters.counter("vl.rows.ingested", "type", "test").count()).isEqualTo(20_000);
    assertThat(meters.counter("vl.streams.created").count()).isEqualTo(3);
    assertThat(memory.usage().used()).isZero();
  }

  @Test
  void aFailedSyncFailsTheRequestEvenIfTheTimerSentTheBatch() throws IOException {
    try (RowSink sink = sinks.open("test", "me", RowMapping.DEFAULT)) {
      addRows(sink, 1);
      TestClient.await("the row is sent", () -> !syncs.isEmpty());
      syncs.getFirst().completeExceptionally(new IOException("the disk is full"));
      assertThatThrownBy(sink::finish)
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("disk is full");
    }
    assertThat(meters.counter("vl.rows.ingested", "type", "test").count()).isZero();
  }

  @Test
  void aPatientSinkOffersItsBatchAgain() throws IOException {
    try (RowSink sink = sinks.openPatient("test", "me", RowMapping.DEFAULT, () -> false)) {
      addRows(sink, 1);
      TestClient.await("the row is sent", () -> syncs.size() == 1);
      syncs.getFirst().completeExceptionally(new IOException("the disk is full"));
      TestClient.await("the row is sent again", () -> syncs.size() == 2);
      syncs.getLast().complete(null);
      assertThat(sink.finish().accepted()).isOne();
      assertThat(batches.getLast()).isSameAs(batches.getFirst());
    }
  }

  @Test
  void batchesShrinkWhileMemoryIsShort() throws IOException {
    try (IngestMemory.Lease other = memory.lease();
        RowSink sink = sinks.open("test", "me", RowMapping.DEFAULT)) {
      other.take(BUDGET);
      addRows(sink, 8000);
      assertThat(batches).isNotEmpty().allMatch(batch -> batch.rows() < 4000);
      assertThat(memory.usage().used()).isEqualTo(BUDGET);
    }
  }

  @Test
  void onlyOneSenderAtATimeMayOverdraw() throws IOException {
    IngestMemory.Lease first = memory.admit();
    IngestMemory.Lease second = memory.admit();
    first.take(2L * BUDGET);
    assertThatThrownBy(() -> second.take(BUDGET)).hasMessageContaining("-insert.maxQueueDuration");
    // Ordinary requests go on beside the large one.
    memory.admit().close();
    first.close();
    second.take(2L * BUDGET);
    second.close();
    assertThat(memory.usage()).isEqualTo(new IngestMemory.Usage(BUDGET, 0, 1, 1));
  }
}
