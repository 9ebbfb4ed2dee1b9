package dev.cordwood.server.select.request;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.ClientGoneException;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;

/** Serves the query routes' requests: lists them, limits them, and turns failures into replies. */
public final class Searches implements AutoCloseable {
  private static final Logger LOG = System.getLogger(Searches.class.getName());
  private static final int MOST_LOGGED_CHARACTERS = 2000;

  private final QueryEngine engine;
  private final long memoryBytes;
  private final SearchFlags flags;
  private final Admission admission;
  private final SearchMeters meters;
  private final Map<Long, Search> open = new ConcurrentSkipListMap<>();
  private final Thread sweeper;

  public Searches(QueryEngine engine, long memoryBytes, SearchFlags flags, MeterRegistry registry) {
    this.engine = engine;
    this.memoryBytes = memoryBytes;
    this.flags = flags;
    admission = new Admission(flags);
    meters = new SearchMeters(registry, admission, flags, engine);
    sweeper = Thread.startVirtualThread(() -> sweep(memoryBytes / 2));
  }

  /** A route's handler, which refuses in plain text. */
  public Handler handler(Consumer<Search> work) {
    return exchange -> serve(exchange, Parameters.of(exchange), work);
  }

  /** The same for a request whose query is not in its own arguments. Read its body first. */
  public void serve(Exchange exchange, Parameters parameters, Consumer<Search> work)
      throws IOException {
    serve(new Search(exchange, parameters, engine, flags, admission), work);
  }

  /** Starts the clock of queries that no request stands behind. */
  public BackgroundSearch inBackground(Tenant tenant, Snapshot snapshot) {
    return new BackgroundSearch(engine, flags.maxDuration, meters, tenant, snapshot);
  }

  /** The heap that all queries together may use. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /** A part of that for results that outlive their query. */
  public MemoryBudget.Reservation reserve(String purpose) {
    return engine.reserve(purpose);
  }

  public boolean isAnyOpen() {
    return !open.isEmpty();
  }

  public void addTo(Routes routes) {
    new ActiveQueryRoutes(open, admission).addTo(routes);
  }

  @Override
  public void close() {
    sweeper.interrupt();
  }

  static String describe(Search search) {
    String query = search.parameters().text("query");
    return "%s of tenant %s from %s: %s"
        .formatted(
            search.exchange.path(),
            search.tenant(),
            search.exchange.remoteAddress().getHostString(),
            Quoting.quote(query.substring(0, Math.min(query.length(), MOST_LOGGED_CHARACTERS))));
  }

  private void serve(Search search, Consumer<Search> work) throws IOException {
    Reply reply = search.reply();
    reply.setHeader("AccountID", Integer.toUnsignedString(search.tenant().accountId()));
    reply.setHeader("ProjectID", Integer.toUnsignedString(search.tenant().projectId()));
    open.put(search.id, search);
    try {
      search.exchange.onDisconnect(search::abandon);
      run(search, work);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } finally {
      open.remove(search.id);
      reply.stampDuration();
      record(search);
      search.release();
    }
  }

  private static void run(Search search, Consumer<Search> work) throws IOException {
    try {
      work.accept(search);
    } catch (QuerySyntaxException e) {
      throw new HttpError(400, "cannot parse the query: " + e.getMessage());
    } catch (QueryException e) {
      if (search.isAbandoned()) {
        throw new ClientGoneException("the client has left", e);
      }
      throw switch (e.kind()) {
        case TIMED_OUT ->
            refusal(
                search,
                503,
                e.getMessage() + "; narrow it, or raise timeout or -search.maxQueryDuration");
        case UNAVAILABLE -> refusal(search, 502, String.valueOf(e.getMessage()));
        case INVALID, TOO_LARGE, CANCELLED -> refusal(search, 400, String.valueOf(e.getMessage()));
      };

    } catch (DamagedFileException e) {
      throw refusal(search, 500, e.getMessage() + "; allow_partial_response=1 gives the rest");
    }
  }

  /** Once the status has left, the reason goes at the end of the body, which is then cut off. */
  private static HttpError refusal(Search search, int status, String reason) {
    if (search.reply().isStarted()) {
      LOG.log(Level.WARNING, "cut off " + describe(search) + ": " + reason);
      search.reply().explainCut(reason);
    }
    return new HttpError(status, reason);
  }

  private void record(Search search) {
    if (search.queries().isEmpty()) {
      return;
    }
    meters.record(search.queries());
    Duration elapsed = search.elapsed();
    if (!flags.slowDuration.isZero() && elapsed.compareTo(flags.slowDuration) > 0) {
      meters.slow.increment();
      LOG.log(
          Level.WARNING,
          "a slow query took %s: %s"
              .formatted(Durations.format(elapsed.toNanos()), describe(search)));
    }
  }

  private void sweep(long mostStalledBytes) {
    try {
      while (true) {
        Thread.sleep(Duration.ofSeconds(1));
        StalledReaders.sweep(open.values(), flags.maxStallDuration, mostStalledBytes);
      }
    } catch (InterruptedException _) {
      // The server is stopping.
    }
  }
}
