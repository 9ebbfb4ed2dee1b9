package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import java.util.Iterator;
import java.util.List;

/** Turns one lane's batches into results, on the pool, for the query's own thread to take. */
@FunctionalInterface
public interface Encoder<T> {
  /** The results for a batch that has rows. Each is made on demand, and must outlast the batch. */
  Iterator<T> encode(Batch batch);

  /** Hands over the batches themselves. */
  static Encoder<Batch> copying() {
    return batch -> List.of(batch.copy()).iterator();
  }
}
