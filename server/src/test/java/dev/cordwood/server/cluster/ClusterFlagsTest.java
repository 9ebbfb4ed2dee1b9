package dev.cordwood.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ClusterFlagsTest {
  @AutoClose private final Servers servers = new Servers();
  @TempDir Path folder;

  private static HttpResponse<String> write(TestClient server) {
    return Logs.send(server, Logs.line("row", Instant.now(), "prod"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-storageNode=http://127.0.0.1:1 | takes no scheme",
        "-storageNode=127.0.0.1:x | needs HOST:PORT",
        "-storageNode=127.0.0.1:1,127.0.0.1:1 | twice",
        "-storageNode=g/127.0.0.1:1,127.0.0.1:2 | to every node, or to none",
        "-storageNode=g/127.0.0.1:1,g/127.0.0.1:2,h/127.0.0.1:3 | same number of nodes",
        "-storageNode=g/127.0.0.1:1,h/127.0.0.1:2 | -kafka.topic, or -insert.disable",
        "-storageNode=127.0.0.1:1 -storageNode.username=a,b | 2 items for 1 nodes",
        "-storageNode=127.0.0.1:1 -storageNode.password=p | a user's name",
        "-storageNode=127.0.0.1:1 -storageNode.tlsServerName=n | not -storageNode.tls",
        "-storageNode=127.0.0.1:1 -storageNode.bearerTokenFile=/no/such/file | /no/such/file",
        "-storageNode=127.0.0.1:1 -insert.concurrency=0 | from 1 to 64",
        "-kafka.topic=t | need -kafka.brokers",
        "-kafka.brokers=127.0.0.1:1 | needs -kafka.topic",
        "-kafka.brokers=127.0.0.1:1 -kafka.topic=t -kafka.partitions=3-2 | like 2, 0-3",
        "-kafka.brokers=127.0.0.1:1 -kafka.topic=a/b | name of a topic",
        "-kafka.brokers=127.0.0.1 -kafka.topic=t | 127.0.0.1",
        "-kafka.brokers=127.0.0.1:1 -kafka.json.topic=t -storageNode=127.0.0.1:2 | for storage nodes",
      })
  void wrongFlagsStopTheStart(String flags, String reason) {
    assertThatThrownBy(() -> TestServer.start(flags.split(" ")))
        .isInstanceOf(StartException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void eachSideOfANodeOrGatewayCanBeTurnedOff() {
    for (String flag : List.of("-insert.disable", "-internalinsert.disable")) {
      TestServer node = servers.node(flag);
      TestServer gateway = servers.gateway(List.of(node));
      assertThat(write(gateway).body()).contains(flag);
      assertThat(node.post(Wire.INSERT, "").body()).contains(flag);
      assertThat(Logs.find(gateway, "*")).isEmpty();
      assertThat(write(node).statusCode()).isEqualTo(flag.contains("internal") ? 200 : 400);
    }
    for (String flag : List.of("-select.disable", "-internalselect.disable")) {
      TestServer node = servers.node(flag);
      TestServer gateway = servers.gateway(List.of(node, servers.node()));
      Logs.ok(write(gateway));
      assertThat(Api.ask(gateway, "query", "*", "allow_partial_response", "1").body())
          .startsWith("cannot read")
          .contains(flag);
      assertThat(Api.ask(node, "query", "*").statusCode())
          .isEqualTo(flag.contains("internal") ? 200 : 400);
    }
    TestServer node = servers.node();
    TestServer writer =
        servers.gateway(List.of(node), "-select.disable", "-insert.disableCompression");
    TestServer reader =
        servers.gateway(List.of(node), "-insert.disable", "-select.disableCompression");
    Logs.ok(write(writer));
    assertThat(write(reader).statusCode()).isEqualTo(400);
    assertThat(Api.ask(writer, "query", "*").statusCode()).isEqualTo(400);
    assertThat(Logs.find(reader, "*")).containsExactly("row");
    assertThat(Api.ask(servers.gateway(List.of(reader)), "query", "*").body())
        .contains("this server is a gateway");
  }

  @Test
  void credentialsAreSentAndNeverShown() throws IOException {
    Path accounts =
        Files.writeString(
            folder.resolve("users.yml"),
            "users:\n- {token: t0ken, allow: [admin]}\n- {token: weak, allow: [read, write]}\n");
    Path token = Files.writeString(folder.resolve("token"), "weak\n");
    List<TestServer> nodes =
        List.of(
            servers.node("-httpAuth.username=u", "-httpAuth.password=pa55"),
            servers.node("-auth.config=" + accounts));
    TestServer gateway =
        servers.gateway(
            nodes,
            "-storageNode.username=u,",
            "-storageNode.password=pa55,",
            "-storageNode.bearerTokenFile=," + token);
    assertThat(Api.ask(gateway, "query", "*").body()).contains("403", "lack the right admin");

    Files.writeString(token, "t0ken\n");
    Servers.awaitAllUp(gateway);
    Logs.ok(write(gateway));
    Logs.ok(write(gateway));
    assertThat(Logs.find(gateway, "*")).hasSize(2);
    assertThat(Logs.ok(gateway.get("/flags")) + Logs.ok(gateway.get("/metrics")))
        .doesNotContain("pa55", "t0ken");
    assertThat(write(servers.gateway(nodes)).body()).contains("401");
  }

  @Test
  void aNodesCertificateIsChecked() throws IOException {
    String certificate = folder.resolve("node.crt").toString();
    String key = folder.resolve("node.key").toString();
    Program.outside(
            "openssl",
            "req",
            "-x509",
            "-nodes",
            "-subj",
            "/CN=test",
            "-addext",
            "subjectAltName=DNS:logs.example",
            "-newkey",
            "rsa:2048",
            "-keyout",
            key,
            "-out",
            certificate)
        .succeeded();
    List<TestServer> node =
        List.of(servers.node("-tls", "-tlsCertFile=" + certificate, "-tlsKeyFile=" + key));
    String secure = "-storageNode.tls";
    String trusted = "-storageNode.tlsCAFile=" + certificate;

    Logs.ok(
        write(
            servers.gateway(
                node,
                secure,
                trusted,
                "-storageNode.tlsServerName=logs.example",
                "-storageNode.tlsCertFile=" + certificate,
                "-storageNode.tlsKeyFile=" + key)));
    assertThat(Logs.find(servers.gateway(node, secure, "-storageNode.tlsInsecureSkipVerify"), "*"))
        .containsExactly("row");
    for (String[] flags :
        List.of(
            new String[] {secure, "-storageNode.tlsServerName=logs.example"},
            new String[] {secure, trusted},
            new String[] {secure, trusted, "-storageNode.tlsServerName=other.example"})) {
      assertThat(Api.ask(servers.gateway(node, flags), "query", "*").body()).contains("TLS failed");
    }
  }
}
