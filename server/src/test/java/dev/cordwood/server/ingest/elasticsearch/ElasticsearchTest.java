package dev.cordwood.server.ingest.elasticsearch;

import static org.assertj.core.api.Assertions.assertThat;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import co.elastic.clients.elasticsearch.core.BulkRequest;
import co.elastic.clients.elasticsearch.core.BulkResponse;
import co.elastic.clients.json.jackson.JacksonJsonpMapper;
import co.elastic.clients.transport.rest_client.RestClientTransport;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.ingest.Sender;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.http.Header;
import org.apache.http.HttpHost;
import org.apache.http.message.BasicHeader;
import org.elasticsearch.client.RestClient;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ElasticsearchTest {
  private static final String ROOT = "/insert/elasticsearch";

  @AutoClose
  private static final TestServer SERVER = TestServer.start("-elasticsearch.version=8.19.0");

  private final Sender sender = new Sender(SERVER);

  @Test
  void theOfficialClientDeliversAndUnderstandsARefusal() throws IOException {
    RestClient rest =
        RestClient.builder(new HttpHost("127.0.0.1", SERVER.port()))
            .setPathPrefix(ROOT)
            .setCompressionEnabled(true)
            .setHttpClientConfigCallback(http -> http.disableAuthCaching())
            .setDefaultHeaders(
                new Header[] {
                  new BasicHeader("AccountID", sender.account()),
                  new BasicHeader("VL-Msg-Field", "message")
                })
            .build();
    List<String> messages = IntStream.range(0, 1000).mapToObj(i -> "order " + i).toList();
    BulkRequest.Builder bulk = new BulkRequest.Builder().index("shop");
    bulk.operations(
        item -> item.create(create -> create.index("other").document(Map.of("_time", "noon"))));
    messages.forEach(
        message ->
            bulk.operations(
                item -> item.index(index -> index.document(Map.of("message", message)))));
    try (ElasticsearchClient client =
        new ElasticsearchClient(new RestClientTransport(rest, new JacksonJsonpMapper()))) {
      assertThat(client.ping().value()).isTrue();
      assertThat(client.info().version().number()).isEqualTo("8.19.0");
      BulkResponse reply = client.bulk(bulk.build());
      assertThat(reply.errors()).isTrue();
      assertThat(reply.items().getFirst().error().reason()).contains("line 2", "noon");
      assertThat(reply.items().stream().skip(1))
          .hasSize(1000)
          .allMatch(item -> item.status() == 201 && item.index().equals("shop"));
    }
    assertThat(sender.messages()).isEqualTo(messages);
  }

  @Test
  void answersASoundRequestBriefly() {
    assertThat(sender.post(ROOT + "/_bulk", "{\"index\":{}}\n{\"_msg\":\"a\"}\n").body())
        .isEqualTo("{\"took\":0,\"errors\":false,\"items\":[{\"create\":{\"status\":201}}]}");
  }

  @Test
  void everyItemHasItsOwnStatusInOrder() {
    String round =
        """
        {"create":{}}
        {"_msg":"kept"}
        {"delete":{"_id":1}}
        {"update":{"_id":1}}
        {"doc":{}}
        {"index":{}}
        {"_msg":"cut
        """;
    HttpResponse<String> reply = sender.post(ROOT + "/_bulk", round.repeat(100) + "{\"index\":{}}");
    assertThat(reply.statusCode()).isEqualTo(200);
    JsonNode items = Sender.json(reply).get("items");
    assertThat(items).hasSize(401);
    for (int i = 0; i < 401; i++) {
      assertThat(items.get(i).at("/create/status").asInt())
          .isEqualTo((i % 4 == 0 && i < 400) ? 201 : 400);
    }
    assertThat(items.at("/3/create/error/reason").asString())
        .isEqualTo("line 7: the JSON ends too early");
    assertThat(sender.messages()).hasSize(100).containsOnly("kept");
  }

  @Test
  void answersWhatShippersAskFirst() {
    for (String path :
        List.of("", "/", "/_cluster/health", "/_xpack", "/_template/a", "/_data_stream/a")) {
      HttpResponse<String> reply = SERVER.get(ROOT + path);
      assertThat(reply.statusCode()).as(path).isEqualTo(200);
      assertThat(reply.headers().firstValue("X-Elastic-Product")).hasValue("Elasticsearch");
      assertThat(Sender.json(reply).isObject()).isTrue();
    }
    // A document that is not stored must not seem to be.
    for (String path :
        List.of("/shop/_doc", "/logstash-2026.01.05/_doc/1", "/logstash/_create/1")) {
      assertThat(sender.post(ROOT + path, "{}").statusCode()).as(path).isEqualTo(400);
    }
  }
}
