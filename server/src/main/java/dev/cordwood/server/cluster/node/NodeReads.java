package dev.cordwood.server.cluster.node;

import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.server.cluster.wire.AnswerFrames;
import dev.cordwood.server.cluster.wire.ReadRequest;
import dev.cordwood.server.cluster.wire.TenantsRequest;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.Reply;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.tail.Feed;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.HeldRows;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.temporal.ChronoUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs this node's part of a gateway's queries, in turn with its own. */
final class NodeReads {
  private final Storage storage;
  private final Replica replica;
  private final Selection selection;

  NodeReads(Storage storage, Replica replica, Selection selection) {
    this.storage = storage;
    this.replica = replica;
    this.selection = selection;
  }

  void query(Exchange exchange) throws IOException, InterruptedException {
    serve(
        exchange,
        (search, request) -> {
          try (Snapshot snapshot = storage.snapshot()) {
            RunningQuery query =
                search.prepare(request.piece().toFragment(search.tenant()), snapshot);
            answer(
                search,
                query,
                () -> query.stream(() -> AnswerFrames.encoder(request.compress()), search.reply()));
          }
        });
  }

  void tail(Exchange exchange) throws IOException, InterruptedException {
    serve(
        exchange,
        (search, request) ->
            selection.tails().follow(search, feed -> follow(search, request, feed)));
  }

  void tenants(Exchange exchange) throws IOException {
    TenantsRequest request = Wire.read(exchange, TenantsRequest.class);
    replica.require(request.expects());
    try (Snapshot snapshot = storage.snapshot()) {
      Wire.reply(
          exchange,
          snapshot.tenants(new TimeRange(request.min(), request.max())).stream()
              .filter(exchange.tenants()::includes)
              .map(Tenant::pack)
              .toList());
    }
  }

  private void serve(Exchange exchange, BiConsumer<Search, ReadRequest> work)
      throws IOException, InterruptedException {
    ReadRequest request = Wire.read(exchange, ReadRequest.class);
    String lack = replica.await(request.expects());
    if (lack != null && !request.piece().allowPartial()) {
      throw new HttpError(503, lack);
    }
    Consumer<Search> reply =
        search -> {
          search.reply().open(AnswerFrames.TYPE, false);
          if (lack != null) {
            search.reply().accept(AnswerFrames.omitted("a topic (" + lack + ")"));
          }
          work.accept(search, request);
        };
    selection.searches().handler(reply).handle(exchange);
  }

  private static void follow(Search search, ReadRequest request, Feed feed) {
    Reply reply = search.reply();
    Supplier<Encoder<byte[]>> encoders = () -> AnswerFrames.encoder(request.compress());
    RunningQuery live =
        search.prepare(
            request
                .piece()
                .toFragment(search.tenant())
                .withTerms(false, ChronoUnit.FOREVER.getDuration()),
            HeldRows.NONE);
    Runnable work =
        () -> {
          ReadRequest.Piece history = request.history();
          if (history != null) {
            RunningQuery stored =
                search.prepare(history.toFragment(search.tenant()), feed.history());
            stored.stream(encoders, reply);
            stored.omissions().forEach(what -> reply.accept(AnswerFrames.omitted(what)));
          }
          feed.history().close();
          search.stepAside();
          reply.accept(AnswerFrames.historyEnd());
          live.follow(
              () -> feed.take(notice -> reply.accept(AnswerFrames.notice(notice))),
              encoders,
              reply);
        };
    answer(search, live, work);
  }

  /** The status leaves at once, so a later failure is a part of the answer. */
  private static void answer(Search search, RunningQuery query, Runnable work) {
    Reply reply = search.reply();
    reply.idle();
    try {
      work.run();
      query.omissions().forEach(what -> reply.accept(AnswerFrames.omitted(what)));
      reply.accept(AnswerFrames.end(query.counters()));
    } catch (QueryException e) {
      reply.accept(AnswerFrames.failure(e.kind(), String.valueOf(e.getMessage())));
    } catch (DamagedFileException e) {
      System.getLogger(NodeReads.class.getName())
          .log(Level.ERROR, "a gateway's query failed: " + e.getMessage());
      reply.accept(
          AnswerFrames.failure(QueryException.Kind.UNAVAILABLE, String.valueOf(e.getMessage())));
    }
  }
}
