package dev.cordwood.server.delete;

import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.Storage;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The unfinished tasks, which one thread works through. A task that fails is tried again. */
@SuppressWarnings(
    "ReferenceEquality") // A task that is started again is equal to the one it replaces.
public final class DeleteTasks implements Deletions, AutoCloseable {
  private static final Logger LOG = System.getLogger(DeleteTasks.class.getName());
  private static final String NOTE = "delete-tasks";
  private static final Duration RETRY = Duration.ofMinutes(1);

  /** The list is written with every change of the manifest. */
  private static final int MOST_CHARACTERS = 4 << 20;

  /** Why a task's last try failed, and when the next is due by {@link System#nanoTime}. */
  private record Failure(String reason, long retryAt) {}

  private final Storage storage;
  private final Map<String, Failure> failures = new ConcurrentHashMap<>();
  private final Thread worker = Thread.ofPlatform().name("delete").daemon().unstarted(this::work);
  private volatile List<DeleteTask> tasks;
  private volatile boolean closed;

  public DeleteTasks(Storage storage) {
    this.storage = storage;
    String note = storage.note(NOTE);
    tasks =
        note == null ? List.of() : List.of(JsonMapper.shared().readValue(note, DeleteTask[].class));
    worker.start();
  }

  @Override
  public List<Active> active() {
    return tasks.stream()
        .map(
            task -> {
              Failure failure = failures.get(task.id());
              return new Active(task, failure == null ? null : failure.reason);
            })
        .toList();
  }

  @Override
  public synchronized void start(DeleteTask task) throws IOException {
    List<DeleteTask> longer = new ArrayList<>(tasks);
    longer.removeIf(each -> each.id().equals(task.id()));
    longer.add(task);

    if (longer.stream()
            .mapToLong(each -> each.filter().length() + each.fixedFilter().length())
            .sum()
        > MOST_CHARACTERS) {
      throw new HttpError(
          400,
          "the filters of all tasks, with the values of their subqueries, can have at most %d characters"
              .formatted(MOST_CHARACTERS));
    }
    store(longer);
    notifyAll();
  }

  @Override
  public synchronized void stop(DeleteTask task) throws IOException {
    store(tasks.stream().filter(each -> !each.id().equals(task.id())).toList());
    failures.remove(task.id());
  }

  private boolean isCurrent(DeleteTask task) {
    return tasks.stream().anyMatch(each -> each == task);
  }

  private synchronized void finish(DeleteTask task) throws IOException {
    if (isCurrent(task)) {
      stop(task);
    }
  }

  /** Unfinished tasks go on after the next start. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    try {
      worker.join();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private void store(List<DeleteTask> changed) throws IOException {
    storage.setNote(
        NOTE, changed.isEmpty() ? null : JsonMapper.shared().writeValueAsString(changed));
    tasks = List.copyOf(changed);
  }

  private void work() {
    try {
      for (DeleteTask task = next(); task != null; task = next()) {
        attempt(task);
      }
    } catch (InterruptedException _) {
      // The process is ending, and the tasks are on disk.
    }
  }

  private synchronized @Nullable DeleteTask next() throws InterruptedException {
    while (!closed) {
      for (DeleteTask task : tasks) {
        Failure failure = failures.get(task.id());
        if (failure == null || System.nanoTime() - failure.retryAt >= 0) {
          return task;
        }
      }
      wait(RETRY.toMillis());
    }
    return null;
  }

  private void attempt(DeleteTask task) {
    BooleanSupplier cancelled = () -> closed || !isCurrent(task);
    try {
      long rows = task.run(storage, cancelled);
      finish(task);
      LOG.log(Level.INFO, "the delete task " + task.id() + " is done: " + rows + " rows went");
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (!cancelled.getAsBoolean()) {
        String reason = Objects.requireNonNullElse(e.getMessage(), e.toString());
        failures.put(task.id(), new Failure(reason, System.nanoTime() + RETRY.toNanos()));
        LOG.log(Level.ERROR, "the delete task " + task.id() + " will be tried again: " + reason);
      }
    }
  }
}
