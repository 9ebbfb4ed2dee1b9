package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Offers a batch until it is stored, so that a full disk holds a sender up and loses nothing. */
record PatientDestination(
    RowDestination target, BooleanSupplier givesUp, IngestMeters meters, IngestLog log)
    implements RowDestination {
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  @Override
  public CompletableFuture<Void> append(RowBatch batch) {
    while (true) {
      CompletableFuture<Void> stored = target.append(batch);
      try {
        stored.join();
        return stored;
      } catch (CompletionException e) {
        if (givesUp.getAsBoolean()) {
          meters.dropped(Refusal.Reason.UNAVAILABLE, batch.rows());
          return stored;
        }
        log.warn("retry", () -> "cannot store rows, and will try again: " + e.getMessage());
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  @Override
  public TimeRange acceptedTimes() {
    return target.acceptedTimes();
  }

  @Override
  public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
    return target.acceptedTimes(tenant, stream);
  }
}
