package dev.cordwood.server.select.tail;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.shard.TailHistory;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.Subscription;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens live tails, and shares the memory for their backlogs among the tenants that have any. */
public final class Tails {
  private final @Nullable Storage storage;
  private final long memoryBytes;
  private final int mostTails;
  private final AtomicInteger tails = new AtomicInteger();
  private final Map<Tenant, Integer> tailsByTenant = new ConcurrentHashMap<>();

  /** Without a storage, tails follow the shards of a cluster. */
  public Tails(@Nullable Storage storage, long memoryBytes, int mostTails, MeterRegistry meters) {
    this.storage = storage;
    this.memoryBytes = memoryBytes;
    this.mostTails = mostTails;
    Gauge.builder("vl.live.tailing.requests", tails::get)
        .description("Live tails that are open.")
        .register(meters);
  }

  /**
   * Answers with a WebSocket, and returns once the tail has ended. The connection is upgraded when
   * the tail is in place, so a refusal until then is an ordinary error.
   *
   * @param live its times bind the stored rows and the live ones alike
   * @param history the times of the stored rows to begin with; live rows may have any
   * @param newestRows how many of those, counted after the pipes; they come oldest first
   * @param messages each of their results is a text message
   * @param notices gives a text message, or none
   */
  public void overWebSocket(
      Search search,
      QueryRequest live,
      TimeRange history,
      long newestRows,
      Supplier<? extends Encoder<byte[]>> messages,
      Function<TailNotice, Optional<byte[]>> notices) {
    search.reply().openWebSocket();
    TailHistory stored = newestRows > 0 ? new TailHistory(history, newestRows) : null;
    run(search, new Tail(search, live, stored, messages, notices));
  }

  void run(Search search, Tail tail) {
    if (storage == null) {
      counted(search.tenant(), tail::runOverShards);
    } else {
      follow(search, tail::run);
    }
  }

  /**
   * Gives {@code reader} the request's tenant's rows in this server's storage, until it returns.
   */
  public void follow(Search search, Consumer<Feed> reader) {
    Tenant tenant = search.tenant();
    Backlog backlog = new Backlog(() -> memoryBytes / Math.max(1, tailsByTenant.size()));
    search.onCancel(backlog::close);
    search.onShutdown(backlog::close);
    counted(
        tenant,
        () -> {
          try (Subscription subscription =
              requireNonNull(storage).subscribe(batch -> offer(batch, tenant, backlog))) {
            reader.accept(new Feed(search, subscription.history(), backlog));
          }
        });
  }

  private void counted(Tenant tenant, Runnable tail) {
    tailsByTenant.merge(tenant, 1, Integer::sum);
    try {
      if (tails.incrementAndGet() > mostTails) {
        throw new HttpError(
            503,
            "-search.maxLiveTails allows " + mostTails + " live tails, and so many are open",
            Duration.ofSeconds(5));
      }
      tail.run();
    } finally {
      tails.decrementAndGet();
      tailsByTenant.computeIfPresent(tenant, (_, count) -> count == 1 ? null : count - 1);
    }
  }

  private static void offer(RowBatch batch, Tenant tenant, Backlog backlog) {
    if (batch.tenant().equals(tenant)) {
      backlog.add(batch);
    }
  }
}
