package dev.cordwood.server.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the recorded cases do not show of the Datadog and Splunk routes. */
class EventApisTest {
  @AutoClose
  private static final TestServer SERVER =
      TestServer.start(
          "-datadog.streamFields=service,env", "-splunk.tenantID=5", "-splunk.msgField=event.text");

  private final Sender sender = new Sender(SERVER);

  @Test
  void datadogKeepsTypedAttributesAndReportsBadEntries() {
    HttpResponse<String> reply =
        sender.post(
            "/api/v2/logs",
            "[{\"message\":\"up\",\"service\":\"a\",\"n\":{\"x\":5},\"ddtags\":\"env:b:c\"},7,{}]");
    assertThat(reply.statusCode()).isEqualTo(202);
    assertThat(Sender.json(reply).at("/errors/0/entry").asInt()).isEqualTo(2);
    assertThat(sender.rows())
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsAllEntriesOf(
                        Map.of(
                            "_msg", "up", "n.x", "5", "_stream", "{env=\"b:c\",service=\"a\"}")));
  }

  @Test
  void splunkUsesItsOwnTenantAndReportsBadEvents() {
    String path = "/services/collector";
    assertThat(SERVER.post(path, "{\"event\":{\"text\":\"a\"}}").body())
        .isEqualTo("{\"text\":\"Success\",\"code\":0}");
    assertThat(SERVER.post(path, "{\"time\":\"noon\"}\n{\"event\":{\"text\":\"b\"}}").body())
        .startsWith("{\"text\":\"Success\",\"code\":0,\"accepted\":1,\"refused\":1,");
    assertThat(SERVER.post(path, "raw text").body())
        .startsWith("{\"text\":\"Invalid data format\",\"code\":6,");
    assertThat(new Sender(SERVER, new Tenant(5, 0)).messages()).containsExactly("a", "b");
  }

  @Test
  void turningInsertsOffAlsoClosesTheRoutesOutsideInsert() {
    try (TestServer server = TestServer.start("-insert.disable")) {
      for (String path :
          new String[] {"/api/v2/logs", "/services/collector", "/loki/api/v1/push"}) {
        assertThat(server.post(path, "{}").body()).as(path).startsWith("-insert.disable");
      }
    }
  }

  @Test
  void aProtocolsOwnTenantIsSubjectToTheCredentials(@TempDir Path folder) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("auth.yml"),
            "users:\n- name: shipper\n  token: secret\n  tenants: ['1:0']\n  allow: [write]\n");
    try (TestServer server = TestServer.start("-auth.config=" + config, "-splunk.tenantID=5")) {
      String push = "{\"streams\":[{\"values\":[[\"0\",\"a\"]]}]}";
      for (String tenant : new String[] {"1", "2"}) {
        assertThat(
                server
                    .post(
                        "/loki/api/v1/push",
                        push,
                        "Authorization",
                        "Bearer secret",
                        "X-Scope-OrgID",
                        tenant)
                    .statusCode())
            .isEqualTo(tenant.equals("1") ? 204 : 403);
      }
      assertThat(
              server
                  .post("/services/collector", "{}", "Authorization", "Splunk secret")
                  .statusCode())
          .isEqualTo(403);
    }
  }
}
