package dev.cordwood.storage.task;

import java.io.IOException;

/** Work without a result that may fail on the disk. */
public interface IoTask {
  void run() throws IOException;
}
