package dev.cordwood.server.select.request;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Query;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.log.ThrottledWarnings;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** One request to a query route. Its handler runs its queries, one after another, through this. */
public final class Search {
  private static final AtomicLong LAST_ID = new AtomicLong();
  private static final ThrottledWarnings WARNINGS =
      new ThrottledWarnings(System.getLogger(Search.class.getName()));

  final long id = LAST_ID.incrementAndGet();
  final Exchange exchange;
  private final Parameters parameters;
  private final Tenant tenant;
  private final Reply reply;
  private final QueryEngine engine;
  private final SearchFlags flags;
  private final Admission admission;
  private final MemoryBudget.Reservation results;
  private final List<RunningQuery> queries = new CopyOnWriteArrayList<>();
  private final CompletableFuture<String> cancelled = new CompletableFuture<>();
  private volatile boolean abandoned;
  private volatile boolean admitted;
  private volatile long admittedAt;
  private volatile @Nullable Duration finalElapsed;

  Search(
      Exchange exchange,
      Parameters parameters,
      QueryEngine engine,
      SearchFlags flags,
      Admission admission) {
    this.exchange = exchange;
    this.parameters = parameters;
    this.tenant = exchange.tenant();
    this.reply = new Reply(exchange);
    this.engine = engine;
    this.flags = flags;
    this.admission = admission;
    this.results = engine.reserve("the reply");
  }

  public Parameters parameters() {
    return parameters;
  }

  public Tenant tenant() {
    return tenant;
  }

  public Reply reply() {
    return reply;
  }

  /** The query in the arguments, on the terms that they set. */
  public QueryRequest request() {
    QueryRequest request = requestAt(parameters.queryTime());
    checkTimeRange(request);
    return request;
  }

  /** The same with relative times that count from {@code now}, and over any range of times. */
  public QueryRequest requestAt(long now) {
    return Requests.read(parameters, tenant, now, flags);
  }

  /** A query that another language has given, on the terms that the arguments set. */
  public QueryRequest requestFor(Query query, TimeRange times) {
    return Requests.of(query, times, parameters, tenant, flags);
  }

  /** The text of a query, unless it is longer than the flags allow. */
  public String queryText(String text) {
    return Requests.checkLength(text, flags);
  }

  public List<FieldPattern> hiddenFields() {
    return Restrictions.hiddenFields(parameters);
  }

  public String path() {
    return exchange.path();
  }

  public String header(String name) {
    return exchange.header(name);
  }

  public long rowsScanned() {
    return queries.stream()
        .mapToLong(query -> query.counters().get(ScanCounters.Counter.ROWS_SCANNED))
        .sum();
  }

  /** How long the request may run. */
  public Duration timeout() {
    return Requests.timeout(parameters, flags);
  }

  public void checkTimeRange(QueryRequest request) {
    Requests.checkTimeRange(request, parameters.now(), flags);
  }

  /** Waits for this request's turn, and gives a query that ends when the request is cancelled. */
  public RunningQuery prepare(QueryRequest request) {
    return admit(request.timeout(), left -> engine.prepare(request.withTimeout(left)));
  }

  /** The same over a snapshot, which stays the caller's to close. */
  public RunningQuery prepare(QueryRequest request, Snapshot snapshot) {
    return prepare(request, () -> snapshot);
  }

  /** The same over one that is asked for once the turn has come. */
  public RunningQuery prepare(QueryRequest request, Supplier<Snapshot> snapshot) {
    return admit(
        request.timeout(), left -> engine.prepare(request.withTimeout(left), snapshot.get()));
  }

  /** The same for this node's part of a gateway's query. */
  public RunningQuery prepare(Fragment fragment, Snapshot snapshot) {
    return admit(
        fragment.timeout(),
        left -> engine.prepare(fragment.withTerms(fragment.allowPartial(), left), snapshot));
  }

  /** Runs a query, and hands each row of its result to {@code reader} on this thread. */
  public void forEachRow(QueryRequest request, ObjIntConsumer<Batch> reader) {
    prepare(request)
        .forEach(
            batch -> {
              for (int i = 0; i < batch.count(); i++) {
                reader.accept(batch, batch.rows()[i]);
              }
            });
  }

  /** Charges the memory budget for results that are kept until the request ends. */
  public void keep(long bytes) {
    results.grow(bytes);
  }

  /** The same for a string and its place in a collection. */
  public void keep(String text) {
    keep(96 + 2L * text.length());
  }

  /** Replies with a JSON object, to which the mark of a partial answer is added. */
  public void replyObject(Consumer<JsonGenerator> members) {
    String omission = markIfPartial();
    reply.json(
        json -> {
          json.writeStartObject();
          members.accept(json);
          if (omission != null) {
            json.writeBooleanProperty("isPartial", true);
            json.writeArrayPropertyStart("warnings").writeString(omission).writeEndArray();
          }
          json.writeEndObject();
        });
  }

  /** If files or nodes were left out, sets the header, if it still can, and tells which. */
  public @Nullable String markIfPartial() {
    String omitted =
        queries.stream()
            .flatMap(query -> query.omissions().stream())
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    if (omitted.isEmpty()) {
      return null;
    }
    WARNINGS.warn("partial", () -> "a partial answer left out " + omitted);
    reply.setHeader("Cordwood-Partial-Response", "true");
    return "this answer is partial: it lacks rows of " + omitted;
  }

  /** Gives up this request's turn, and stops its clock, though it goes on. */
  public void stepAside() {
    finalElapsed = elapsed();
    admission.leave(this);
  }

  /** Runs a quick action when the server begins to stop. */
  public void onShutdown(Runnable action) {
    exchange.onShutdown(action);
  }

  /** Runs a quick action, on any thread, once the request is cancelled or its client has left. */
  public void onCancel(Runnable action) {
    var _ = cancelled.thenRun(action);
  }

  /** Stops the request from any thread. Only the first reason counts. */
  public void cancel(String reason) {
    cancelled.complete(reason);
    queries.forEach(query -> query.cancel(reason));
  }

  public void checkCancelled() {
    if (cancelled.isDone()) {
      throw new QueryException(QueryException.Kind.CANCELLED, cancelled.join());
    }
  }

  void abandon() {
    abandoned = true;
    cancel("the client has left");
  }

  boolean isAbandoned() {
    return abandoned;
  }

  List<RunningQuery> queries() {
    return queries;
  }

  long memoryInUse() {
    return results.bytes() + queries.stream().mapToLong(RunningQuery::memoryInUse).sum();
  }

  void release() {
    admission.leave(this);
    results.release();
  }

  /** How long it has run since its turn came, not counting its waits for the reader. */
  public Duration elapsed() {
    Duration stopped = finalElapsed;
    if (stopped != null) {
      return stopped;
    }
    return !admitted
        ? Duration.ZERO
        : Duration.ofNanos(System.nanoTime() - admittedAt - reply.waitedNanos());
  }

  /** Waits for this request's turn, unless it has had it. Its queries do so by themselves. */
  public void awaitTurn(Duration patience) {
    if (!admitted) {
      admission.enter(this, Collections.min(List.of(flags.maxQueueDuration, patience)));
      admittedAt = System.nanoTime();
      admitted = true;
    }
  }

  private RunningQuery admit(Duration timeout, Function<Duration, RunningQuery> planner) {
    Duration left = timeout.minus(elapsed());
    awaitTurn(left);
    RunningQuery query = planner.apply(left);
    queries.add(query);
    checkCancelled();
    return query;
  }
}
