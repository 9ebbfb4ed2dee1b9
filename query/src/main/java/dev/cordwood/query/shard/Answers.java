package dev.cordwood.query.shard;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Inbox;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.scan.Table;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shards' answers to one fragment. A thread for each shard reads them, until the query ends.
 */
public final class Answers {
  private final Table table;
  private final Execution execution;
  private final int shards;
  private final Inbox inbox;

  Answers(int shards, Table table, Execution execution) {
    this.table = table;
    this.execution = execution;
    this.shards = shards;
    this.inbox = new Inbox(shards, execution);
  }

  /** Asks all shards at once. */
  public static Answers to(Fragment fragment, Shards shards, Table table, Execution execution) {
    Answers answers = new Answers(shards.count(), table, execution);
    Fragment timed = fragment.withTerms(fragment.allowPartial(), execution.control().timeLeft());
    answers.start(shard -> shards.ask(shard, timed, answers.new Reader(shard)));
    return answers;
  }

  /** All batches as they come, on all lanes. */
  public Flow unordered() {
    return () -> {
      List<Batch> batches = inbox.takeAny();
      return batches == null ? List.of() : execution.share(batches, batch -> batch);
    };
  }

  /** For each shard, what waits for its next batch and gives null after the last. */
  public List<Supplier<@Nullable Batch>> byShard() {
    return IntStream.range(0, shards)
        .<Supplier<@Nullable Batch>>mapToObj(shard -> () -> inbox.take(shard))
        .toList();
  }

  Inbox inbox() {
    return inbox;
  }

  interface Call {
    void run(int shard) throws InterruptedException;
  }

  void start(Call call) {
    IntStream.range(0, shards)
        .mapToObj(shard -> Thread.startVirtualThread(() -> read(shard, call)))
        .forEach(reader -> execution.onClose(reader::interrupt));
  }

  private void read(int shard, Call call) {
    try {
      call.run(shard);
      inbox.sender(shard).end();
    } catch (InterruptedException _) {
      // The query has ended.
    } catch (RuntimeException | Error e) {
      execution.control().fail(e);
    }
  }

  class Reader implements Shards.Listener {
    private final Inbox.Sender sender;

    Reader(int shard) {
      sender = inbox.sender(shard);
    }

    @Override
    public void accepted() {
      sender.begin();
    }

    @Override
    public void batch(Batch batch) throws InterruptedException {
      sender.put(batch);
    }

    @Override
    public void counted(ScanCounters.Counter counter, long amount) {
      table.counters().add(counter, amount);
    }

    @Override
    public void omitted(String what) {
      table.omissions().add(what);
    }
  }
}
