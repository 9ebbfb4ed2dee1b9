package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What the pipes of one query run with: its lanes, clock, memory and scratch file. */
public final class Execution implements AutoCloseable {

  private final Workers workers;
  private final MemoryBudget budget;
  private final Control control;
  private final SpillFile spillFile;
  private final Queue<MemoryBudget.Reservation> reservations;
  private final Queue<Runnable> closers;
  private final AtomicReference<Runnable> flush;
  private final int lanes;

  public Execution(Workers workers, MemoryBudget budget, Path spillFolder, Control control) {
    this.workers = workers;
    this.budget = budget;
    this.control = control;
    this.spillFile = new SpillFile(spillFolder);
    this.reservations = new ConcurrentLinkedQueue<>();
    this.closers = new ConcurrentLinkedQueue<>();
    this.flush = new AtomicReference<>(() -> {});
    this.lanes = workers.threads();
  }

  private Execution(Execution whole, int lanes) {
    this.workers = whole.workers;
    this.budget = whole.budget;
    this.control = whole.control;
    this.spillFile = whole.spillFile;
    this.reservations = whole.reservations;
    this.closers = whole.closers;
    this.flush = whole.flush;
    this.lanes = lanes;
  }

  /** The same execution, for a part of the query that may use at most so many threads. */
  public Execution withLanes(int most) {
    return new Execution(this, Math.clamp(most, 1, workers.threads()));
  }

  public Control control() {
    return control;
  }

  public SpillFile spillFile() {
    return spillFile;
  }

  /** Opens a reservation, which ends with the query at the latest. Errors name the purpose. */
  public MemoryBudget.Reservation reserve(String purpose) {
    MemoryBudget.Reservation reservation = budget.reserve(purpose);
    reservations.add(reservation);
    return reservation;
  }

  /** The heap that the query's state takes now. Any thread may ask. */
  public long reservedBytes() {
    return reservations.stream().mapToLong(MemoryBudget.Reservation::bytes).sum();
  }

  /** A stage of as many lanes as can be of use for so many tasks, but at least one. */
  public List<Cursor> lanes(int tasks, Supplier<Cursor> lane) {
    return Stream.generate(lane).limit(Math.clamp(tasks, 1, lanes)).toList();
  }

  /** A stage whose lanes take the items in order, and each make a batch of theirs. */
  public <T> List<Cursor> share(List<T> items, Function<T, Batch> work) {
    AtomicInteger taken = new AtomicInteger();
    return lanes(
        items.size(),
        () ->
            () -> {
              int index = taken.getAndIncrement();
              return index < items.size() ? work.apply(items.get(index)) : null;
            });
  }

  /** Runs a flow to its end, into a collector for each lane, and returns those: at least one. */
  public <C extends Collector> List<C> collect(Flow flow, Supplier<C> newCollector) {
    List<C> collectors = new ArrayList<>(List.of(newCollector.get()));
    for (List<Cursor> stage = flow.nextStage(); !stage.isEmpty(); stage = flow.nextStage()) {
      List<Lane<Batch>> work = new ArrayList<>();
      for (Cursor cursor : stage) {
        if (work.size() == collectors.size()) {
          collectors.add(newCollector.get());
        }
        C collector = collectors.get(work.size());
        work.add(
            _ -> {
              if (collector.catchUp()) {
                return true;
              }
              Batch batch = cursor.next();
              if (batch != null && batch.count() > 0) {
                collector.accept(batch);
              }
              return batch != null;
            });
      }
      StageRun.run(workers, control, work, _ -> {});
    }
    return collectors;
  }

  /** Runs a stage for its effects. */
  public void run(List<Cursor> stage) {
    collect(Flow.of(() -> stage), () -> _ -> {});
  }

  /** Does a short task for each item, on all lanes. */
  public <T> void forEach(List<T> items, Consumer<T> task) {
    run(
        share(
            items,
            item -> {
              task.accept(item);
              return Batch.EMPTY;
            }));
  }

  /** Runs a flow to its end and keeps its rows in memory, until the query ends. */
  public List<Batch> hold(Flow flow, String purpose) {
    MemoryBudget.Reservation memory = reserve(purpose);
    Queue<Batch> held = new ConcurrentLinkedQueue<>();
    collect(
        flow,
        () ->
            batch -> {
              Batch copy = batch.copy();
              memory.grow(copy.retainedBytes());
              held.add(copy);
            });
    return List.copyOf(held);
  }

  /** Runs a flow to its end, no faster than the receiver takes its results. */
  public <T> void stream(Flow flow, Supplier<? extends Encoder<T>> encoders, Receiver<T> receiver) {
    Receiver<T> watched =
        new Receiver<>() {
          private final Runnable idle = this::idle;

          @Override
          public void accept(T result) {
            receiver.accept(result);
            flush.set(idle);
          }

          @Override
          public void idle() {
            flush.set(() -> {});
            receiver.idle();
          }
        };
    for (List<Cursor> stage = flow.nextStage(); !stage.isEmpty(); stage = flow.nextStage()) {
      List<Lane<T>> work = new ArrayList<>();
      stage.forEach(cursor -> work.add(new EncodingLane<>(cursor, encoders.get())));
      StageRun.run(workers, control, work, watched);
    }
  }

  /** Between stages, lets the receiver flush what it has got: no more is coming for now. */
  void idle() {
    control.offTheClock(flush.get());
  }

  /** Runs a quick action when the query ends, however it does. */
  public void onClose(Runnable action) {
    closers.add(action);
  }

  /** Gives back all that the query holds. No stage may be running. */
  @Override
  public void close() {
    closers.forEach(Runnable::run);
    reservations.forEach(MemoryBudget.Reservation::release);
    spillFile.close();
  }

  private static final class EncodingLane<T> implements Lane<T> {
    private final Cursor cursor;
    private final Encoder<T> encoder;
    private Iterator<T> pending = Collections.emptyIterator();

    EncodingLane(Cursor cursor, Encoder<T> encoder) {
      this.cursor = cursor;
      this.encoder = encoder;
    }

    @Override
    public boolean advance(Consumer<T> results) {
      if (pending.hasNext()) {
        results.accept(pending.next());
        return true;
      }
      Batch batch = cursor.next();
      if (batch != null && batch.count() > 0) {
        pending = encoder.encode(batch);
      }
      return batch != null;
    }
  }
}
