package dev.cordwood.server.ingest.elasticsearch;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowMapping;
import java.io.IOException;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/** Everything under {@code /insert/elasticsearch}. */
public final class ElasticsearchRoutes {
  private static final String ROOT = "/insert/elasticsearch";
  private static final Set<String> BULK_METHODS = Set.of("POST", "PUT");

  /** Shippers set these up before they send. Cordwood needs none, so each seems to be there. */
  private static final Set<String> SETTINGS =
      Set.of(
          "_ilm _index_template _component_template _template _data_stream _ingest _nodes _rollup _logstash _alias"
              .split(" "));

  private static final String LICENSE =
      """
      {"license":{"uid":"cordwood","type":"oss","status":"active",\
      "expiry_date_in_millis":4000000000000}}""";

  private final IngestRequests requests;
  private final ElasticsearchFlags flags;

  public ElasticsearchRoutes(IngestRequests requests, ElasticsearchFlags flags) {
    this.requests = requests;
    this.flags = flags;
  }

  public void addTo(Routes routes) {
    routes.add(Access.WRITE, Routes.ANY_METHOD, this::answer, ROOT, ROOT + "/_bulk", ROOT + "/*");
  }

  private void answer(Exchange exchange) throws IOException {
    // Elastic's own clients refuse to talk to a server without this.
    exchange.setHeader("X-Elastic-Product", "Elasticsearch");
    String[] path = exchange.path().substring(ROOT.length()).replaceAll("^/|/$", "").split("/", -1);
    if (path[path.length - 1].equals("_bulk")) {
      bulk(exchange, path.length > 1 ? path[0] : "");
    } else {
      exchange.reply(Exchange.JSON, handshake(path[0], exchange.path()));
    }
  }

  private String handshake(String section, String path) {
    // Logstash asks after its alias. A document that is sent there must not seem to be stored.
    boolean alias =
        section.startsWith("logstash") && !path.matches(".*/_(doc|create|update)(/.*)?");
    if (alias || SETTINGS.contains(section)) {
      return "{}";
    }
    return switch (section) {
      case "" -> information().toString();
      case "_license" -> LICENSE;
      case "_xpack" -> "{\"features\":{},\"license\":{\"type\":\"oss\",\"status\":\"active\"}}";
      case "_cluster" -> "{\"cluster_name\":\"cordwood\",\"status\":\"green\",\"timed_out\":false}";
      default -> throw new HttpError(400, "unsupported path requested: " + Refusal.excerpt(path));
    };
  }

  /** The official Java client needs every one of these keys. */
  private ObjectNode information() {
    ObjectNode reply =
        Replies.object()
            .put("name", "cordwood")
            .put("cluster_name", "cordwood")
            .put("cluster_uuid", "cordwood")
            .put("tagline", "You Know, for Search");
    reply
        .putObject("version")
        .put("number", flags.version)
        .put("build_flavor", "default")
        .put("build_type", "jar")
        .put("build_hash", "0")
        .put("build_date", "1970-01-01T00:00:00Z")
        .put("build_snapshot", false)
        .put("lucene_version", "0.0.0")
        .put("minimum_wire_compatibility_version", flags.version)
        .put("minimum_index_compatibility_version", flags.version);
    return reply;
  }

  private void bulk(Exchange exchange, String index) throws IOException {
    if (!BULK_METHODS.contains(exchange.method())) {
      exchange.setHeader("Allow", "POST, PUT");
      throw new HttpError(405, "_bulk takes only POST, PUT");
    }
    BulkItems items = new BulkItems();
    IngestReport report =
        requests.ingest(
            exchange,
            "elasticsearch_bulk",
            RowMapping.DEFAULT,
            request -> new BulkReader(request.sink(), request.jsonRecords(), index, items).read());
    Replies.noteRefusals(exchange, report);
    exchange.status(report.hasNothingUsable() ? 400 : 200);
    items.write(report, exchange.stream(Exchange.JSON, true));
  }
}
