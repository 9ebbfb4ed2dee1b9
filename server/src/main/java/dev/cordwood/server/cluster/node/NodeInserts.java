package dev.cordwood.server.cluster.node;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.server.cluster.wire.Envelopes;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.http.Arguments;
import dev.cordwood.server.http.ClientGoneException;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.ingest.sink.UnavailableException;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;

/**
 * Stores what a gateway sends. Each of its senders numbers its requests, and the number is stored
 * with the rows, so a request that is sent again is not stored again.
 */
final class NodeInserts {
  /** Far longer than a gateway resends. */
  private static final Duration REMEMBERED = Duration.ofHours(6);

  /** The bytes as they came, unpacked, as batches, and as a record of the log. */
  private static final int COPIES = 4;

  private final Storage storage;
  private final RowSinks sinks;
  private final long mostBytes;

  NodeInserts(Storage storage, RowSinks sinks, long mostBytes) {
    this.storage = storage;
    this.sinks = sinks;
    this.mostBytes = mostBytes;
  }

  void insert(Exchange exchange) throws IOException {
    Wire.checkVersion(exchange);
    Mark mark = markOf(exchange.urlArguments());
    try (IngestMemory.Lease lease = sinks.memory().admit()) {
      List<RowBatch> batches = read(exchange, lease);
      batches.forEach(batch -> exchange.tenants().require(batch.tenant()));
      long began = System.nanoTime();
      storage.append(new Delivery(batches, List.of(mark))).join();
      sinks.countStored("internalinsert", batches, began);
    } catch (UnavailableException e) {
      throw new HttpError(503, String.valueOf(e.getMessage()));
    } catch (CompletionException e) {
      throw new HttpError(503, String.valueOf(requireNonNullElse(e.getCause(), e).getMessage()));
    }
  }

  private List<RowBatch> read(Exchange exchange, IngestMemory.Lease lease) throws IOException {
    try {
      return Envelopes.rows(
          Envelopes.open(
              lease.watch(exchange.body(), exchange::abort),
              bytes -> {
                if (bytes > mostBytes) {
                  throw new HttpError(
                      413,
                      "%d bytes are more than -internalinsert.maxRequestSize allows"
                          .formatted(bytes));
                }
                lease.take((long) COPIES * bytes);
              }));
    } catch (UnavailableException | ClientGoneException e) {
      throw e;
    } catch (IOException e) {
      throw new HttpError(400, "cannot read the body: " + e.getMessage());
    }
  }

  private static Mark markOf(Arguments arguments) {
    String sender = arguments.get("sender");
    String number = arguments.get("number");
    if (!sender.matches("[0-9a-f-]{1,64}") || !number.matches("[0-9]{1,18}")) {
      throw new HttpError(400, "the arguments sender and number are missing or wrong");
    }
    return new Mark(
        "gateway/" + sender,
        Long.parseLong(number),
        System.currentTimeMillis() + REMEMBERED.toMillis());
  }
}
