package dev.cordwood.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class GatewayReadsTest {
  @AutoClose private final Servers servers = new Servers();
  private final TestServer first = servers.node();
  private final TestServer second = servers.node();

  @BeforeEach
  void load() {
    Logs.store(first, Logs.line("first", Instant.now().minusSeconds(10), "prod"));
    Logs.store(second, Logs.line("second", Instant.now().minusSeconds(20), "prod"));
  }

  private static BufferedReader tail(TestClient server, String... fields) {
    HttpResponse<InputStream> reply =
        server.send(
            server.request("/select/logsql/tail?" + TestClient.encode(fields)).build(),
            BodyHandlers.ofInputStream());
    assertThat(reply.statusCode()).isEqualTo(200);
    return new BufferedReader(new InputStreamReader(reply.body(), UTF_8));
  }

  @Test
  void aMissingNodeIsNamedOrMarksTheAnswer() {
    TestServer gateway = servers.gateway(List.of(first, second));
    TestServer lenient = servers.gateway(List.of(first, second), "-search.allowPartialResponse");
    String missing = "the storage node " + Servers.address(second);
    second.stop();
    for (String query : List.of("*", "* | limit 1", "* | count()", "id:in(* | fields id)")) {
      HttpResponse<String> reply = Api.ask(gateway, "query", query);
      assertThat(reply.statusCode()).as(query).isEqualTo(502);
      assertThat(reply.body()).contains(missing, "allow_partial_response=1");
    }
    for (HttpResponse<String> reply :
        List.of(
            Api.ask(gateway, "query", "*", "allow_partial_response", "1"),
            Api.ask(gateway, "query", "options(allow_partial_response=true) *"),
            Api.ask(lenient, "query", "*"))) {
      assertThat(Logs.ok(reply)).contains("\"id\":\"first\"", "partial_response", missing);
      assertThat(reply.headers().firstValue("Cordwood-Partial-Response")).hasValue("true");
    }
    assertThat(Api.json(lenient, "stats_query", "* | count()").get("isPartial").asBoolean())
        .isTrue();
    assertThat(Api.ask(lenient, "query", "*", "allow_partial_response", "0").statusCode())
        .isEqualTo(502);
    assertThat(gateway.get("/select/tenant_ids").body()).contains(missing);

    first.stop();
    assertThat(Api.ask(lenient, "query", "*").statusCode())
        .as("nothing is no partial answer")
        .isEqualTo(502);
    first.restart();
    second.restart();
    assertThat(Logs.find(gateway, "*")).containsExactly("first", "second");
  }

  @Test
  void aNodeThatFallsSilentEndsTheRequestsThatWaitForIt() throws Exception {
    Link link = servers.own(new Link(second::port));
    TestServer gateway =
        servers.own(
            TestServer.start("-storageNode=" + Servers.address(first) + "," + link.address()));
    Link vanishing = servers.own(new Link(second::port));
    TestServer other = servers.own(TestServer.start("-storageNode=" + vanishing.address()));
    try (BufferedReader tail = tail(gateway, "query", "*", "allow_partial_response", "1");
        BufferedReader otherTail = tail(other, "query", "*")) {
      vanishing.vanish();
      link.silent = true;
      assertThat(Api.ask(gateway, "query", "*").body())
          .contains(link.address() + " (it has not answered");
      assertThat(tail.readLine()).contains("node_lost", link.address());
      assertThat(tail.readLine()).contains("partial_response");
      assertThat(otherTail.readLine()).contains("node_lost", vanishing.address());

      link.silent = false;
      assertThat(tail.readLine()).contains("node_back", link.address());
      assertThat(Logs.find(gateway, "*")).containsExactly("first", "second");
      Logs.store(second, Logs.line("again", Instant.now(), "prod"));
      assertThat(tail.readLine()).contains("again");
    }
  }

  @Test
  void aStalledReaderHoldsTheNodesBackAndItsLeavingCancelsThem() throws IOException {
    Logs.store(first, Logs.lines(Logs.ids("many", 20_000), Instant.now()));
    TestServer gateway = servers.gateway(List.of(first, second));
    // Two gigabytes of rows, which compress to far more than the sockets hold.
    String large = "* | format '[" + "1,".repeat(999) + "1]' as n | unroll (n) | math rand() as r";
    try (Socket reader = Api.open(gateway, "query", "query", large)) {
      Api.awaitStates(gateway, "waiting for its reader");
      Api.awaitStates(first, "waiting for its reader");
      assertThat(reader.getInputStream().read()).isEqualTo('H');
    }
    Api.awaitStates(first);
    Api.awaitStates(gateway);

    String endless = large + " | format '[" + "1,".repeat(999) + "1]' as m | unroll (m) | sum(m)";
    try (Socket _ = Api.open(gateway, "query", "query", endless)) {
      Api.awaitStates(first, "running");
    }
    Api.awaitStates(first);
    HttpResponse<String> late = Api.ask(gateway, "query", endless, "timeout", "300ms");
    assertThat(late.statusCode()).isEqualTo(503);
    Api.awaitStates(first);
  }

  @Test
  void aTailMergesTheHistoriesAndFollowsEveryNode() throws IOException {
    TestServer gateway = servers.gateway(List.of(first, second));
    String query =
        "env:in(id:second | fields env) | join by (env) (* | stats by (env) count() n) | fields id, n";
    try (BufferedReader tail = tail(gateway, "query", query, "start_offset", "1h")) {
      assertThat(tail.readLine()).isEqualTo("{\"id\":\"second\",\"n\":\"2\"}");
      assertThat(tail.readLine()).contains("first");
      for (String id : Logs.ids("live", 4)) {
        Logs.store(
            gateway,
            Logs.line("unmatched", Instant.now(), "dev") + Logs.line(id, Instant.now(), "prod"));
        assertThat(tail.readLine()).contains(id);
      }
      String address = Servers.address(second);
      second.stop();
      assertThat(tail.readLine()).contains("node_lost", address);
      assertThat(tail.readLine()).contains("the reply is incomplete", address);
      assertThatThrownBy(tail::readLine).isInstanceOf(IOException.class);
    }
    TestClient.await(
        "the other node's tail ends", () -> Api.metric(first, "vl_live_tailing_requests") == 0);
  }

  @Test
  void aTailEndsWholeWhenTheGatewayStops() throws IOException {
    TestServer gateway = servers.gateway(List.of(first, second));
    try (BufferedReader tail = tail(gateway, "query", "*")) {
      gateway.stop();
      assertThat(tail.readLine()).isNull();
    }
  }

  @Test
  void oneNodeUnderTwoNamesIsRefused() throws IOException {
    Link alias = servers.own(new Link(first::port));
    TestServer gateway =
        servers.own(
            TestServer.start("-storageNode=" + Servers.address(first) + "," + alias.address()));
    assertThat(Api.ask(gateway, "query", "*").body()).contains("names one node twice");
  }
}
