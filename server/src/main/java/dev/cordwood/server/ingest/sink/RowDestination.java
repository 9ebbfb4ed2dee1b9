package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Where ingested rows go. The methods mean what they mean in {@link Storage}. */
public interface RowDestination {
  CompletableFuture<Void> append(RowBatch batch);

  TimeRange acceptedTimes();

  TimeRange acceptedTimes(Tenant tenant, Slice stream);

  /** The same destination, with another way to store. */
  default RowDestination through(Function<RowBatch, CompletableFuture<Void>> store) {
    RowDestination times = this;
    return new RowDestination() {
      @Override
      public CompletableFuture<Void> append(RowBatch batch) {
        return store.apply(batch);
      }

      @Override
      public TimeRange acceptedTimes() {
        return times.acceptedTimes();
      }

      @Override
      public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
        return times.acceptedTimes(tenant, stream);
      }
    };
  }

  static RowDestination of(Storage storage) {
    return new RowDestination() {
      @Override
      public CompletableFuture<Void> append(RowBatch batch) {
        return storage.append(batch);
      }

      @Override
      public TimeRange acceptedTimes() {
        return storage.acceptedTimes();
      }

      @Override
      public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
        return storage.acceptedTimes(tenant, stream);
      }
    };
  }
}
