package dev.cordwood.storage.task;

import java.io.IOException;
import java.util.concurrent.CancellationException;

/** Work that is done again and again. A failure is logged once, however often it repeats. */
public final class Chore implements Runnable {
  private static final System.Logger LOG = System.getLogger(Chore.class.getName());

  private final String name;
  private final IoTask work;
  private boolean failing;

  public Chore(String name, IoTask work) {
    this.name = name;
    this.work = work;
  }

  @Override
  public synchronized void run() {
    try {
      work.run();
      failing = false;
    } catch (CancellationException _) {
      // The storage is closing.
    } catch (IOException | RuntimeException | Error failure) {
      if (!failing) {
        LOG.log(System.Logger.Level.ERROR, name + " failed and will be tried again: " + failure);
      }
      failing = true;
    }
  }
}
