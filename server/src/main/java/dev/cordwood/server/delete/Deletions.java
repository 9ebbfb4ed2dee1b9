package dev.cordwood.server.delete;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where delete tasks run. */
public interface Deletions {
  /** An unfinished task, and why its last try failed if it did. */
  record Active(DeleteTask task, @Nullable String failure) {}

  /** Returns once the task is durable. One that is running under the same id starts again. */
  void start(DeleteTask task) throws IOException;

  /** What it has deleted stays deleted. */
  void stop(DeleteTask task) throws IOException;

  List<Active> active() throws IOException;
}
