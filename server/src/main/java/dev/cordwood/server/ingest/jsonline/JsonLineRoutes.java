package dev.cordwood.server.ingest.jsonline;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.JsonRecordRows;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.RowMapping;
import java.io.IOException;
import java.util.Set;

/** {@code /insert/jsonline}: a body of any size, read as it arrives. */
public final class JsonLineRoutes {
  private final IngestRequests requests;

  public JsonLineRoutes(IngestRequests requests) {
    this.requests = requests;
  }

  public void addTo(Routes routes) {
    // curl -T, the way to send a file without holding it in memory, uses PUT.
    routes.add(Access.WRITE, Set.of("POST", "PUT"), this::insert, "/insert/jsonline");
  }

  private void insert(Exchange exchange) throws IOException {
    Replies.reportIfRefused(
        exchange,
        requests.ingest(exchange, "jsonline", RowMapping.DEFAULT, JsonRecordRows::addAll),
        "line");
  }
}
