package dev.cordwood.storage;

import dev.cordwood.storage.block.Snapshot;

/** A listener's hold on the write path. Each row is either in the history or heard, never both. */
public final class Subscription implements AutoCloseable {
  private final Snapshot history;
  private final Runnable cancel;

  Subscription(Snapshot history, Runnable cancel) {
    this.history = history;
    this.cancel = cancel;
  }

  /** The rows from before the subscription. Close it once it is read, so that its files can go. */
  public Snapshot history() {
    return history;
  }

  /** Stops the listening, and closes the history if it is still open. */
  @Override
  public void close() {
    cancel.run();
    history.close();
  }
}
