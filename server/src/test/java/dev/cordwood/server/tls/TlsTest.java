package dev.cordwood.server.tls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.Program;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.WebSocketClient;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class TlsTest {
  @TempDir Path folder;

  /** Writes NAME.crt, and NAME.key in the older form that names its algorithm, or in PKCS #8. */
  private void issue(String name, String algorithm, boolean traditional) throws IOException {
    String key = folder.resolve(name + ".new").toString();
    List<String> request =
        new ArrayList<>(
            List.of(
                "openssl",
                "req",
                "-x509",
                "-nodes",
                "-subj",
                "/CN=test",
                "-addext",
                "subjectAltName=IP:127.0.0.1",
                "-keyout",
                key,
                "-out",
                file(name + ".crt"),
                "-newkey"));
    request.addAll(List.of(algorithm.split(" ")));
    Program.outside(request.toArray(String[]::new)).succeeded();
    Program.outside(
            "openssl",
            "pkey",
            "-in",
            key,
            "-out",
            file(name + ".key"),
            traditional ? "-traditional" : "-check")
        .succeeded();
  }

  private String file(String name) {
    return folder.resolve(name).toString();
  }

  private TestServer start(String... more) {
    List<String> flags =
        new ArrayList<>(
            List.of("-tls", "-tlsCertFile=" + file("a.crt"), "-tlsKeyFile=" + file("a.key")));
    flags.addAll(List.of(more));
    return TestServer.start(flags.toArray(String[]::new));
  }

  private ProcessBuilder curl(TestServer server, String path, String... more) {
    Program.require("curl");
    List<String> command =
        new ArrayList<>(List.of("curl", "-sS", "--noproxy", "*", "--cacert", file("a.crt")));
    command.addAll(List.of(more));
    command.add("https://127.0.0.1:" + server.port() + path);
    return new ProcessBuilder(command);
  }

  @ParameterizedTest
  @CsvSource({
    "rsa:2048, true",
    "rsa:2048, false",
    "ec -pkeyopt ec_paramgen_curve:P-256, true",
    "ed25519, false"
  })
  void theUsualKeysWork(String algorithm, boolean traditional) throws IOException {
    issue("a", algorithm, traditional);
    try (TestServer server = start()) {
      assertThat(Program.run(curl(server, "/health")).succeeded()).isEqualTo("OK");
      assertThatThrownBy(() -> server.get("/health")).isInstanceOf(UncheckedIOException.class);
    }
  }

  @Test
  void theLeastVersionHolds() throws IOException {
    issue("a", "rsa:2048", false);
    try (TestServer server = start()) {
      assertThat(Program.run(curl(server, "/health", "--tls-max", "1.2")).succeeded())
          .isEqualTo("OK");
    }
    try (TestServer server = start("-tlsMinVersion=TLS13")) {
      assertThat(Program.run(curl(server, "/health", "--tls-max", "1.2")).status()).isEqualTo(35);
    }
  }

  @Test
  void aRenewedCertificateIsUsed() throws Exception {
    issue("a", "ed25519", false);
    try (TestServer server = start()) {
      issue("a", "rsa:2048", false);
      while (Program.run(curl(server, "/health")).status() != 0) {
        Thread.sleep(200);
      }
      assertThat(Program.run(curl(server, "/health")).output()).isEqualTo("OK");
    }
  }

  @Test
  void anotherCertificatesKeyIsRefused() throws IOException {
    issue("a", "ed25519", false);
    issue("b", "ed25519", false);
    assertThatThrownBy(() -> ServerTls.of(file("a.crt"), file("b.key"), "", List.of()))
        .hasMessageContaining("b.key is not the key of");
  }

  @Test
  void leavingAndAbortingWorkAsWithoutTls() throws Exception {
    issue("a", "ed25519", false);
    CompletableFuture<Exchange> flooding = new CompletableFuture<>();
    CountDownLatch freed = new CountDownLatch(1);
    CountDownLatch waiting = new CountDownLatch(1);
    CountDownLatch left = new CountDownLatch(1);
    try (TestServer server = start()) {
      server
          .routes()
          .add(
              Access.READ,
              Routes.GET,
              it -> {
                it.onDisconnect(left::countDown);
                waiting.countDown();
                left.await();
              },
              "/wait");
      server
          .routes()
          .add(
              Access.READ,
              Routes.GET,
              it -> {
                it.onDisconnect(() -> {});
                flooding.complete(it);
                try {
                  it.stream(Exchange.TEXT, false).write(new byte[64 << 20]);
                } finally {
                  freed.countDown();
                }
              },
              "/flood");
      Process leaving = curl(server, "/wait").start();
      waiting.await();
      leaving.destroy();
      left.await();
      Process stalled = curl(server, "/flood").start();
      try {
        Exchange exchange = flooding.get();
        assertThat(freed.await(500, TimeUnit.MILLISECONDS)).isFalse();
        exchange.abort();
        assertThat(freed.await(1, TimeUnit.MINUTES)).isTrue();
      } finally {
        stalled.destroy();
      }
    }
  }

  @Test
  void aWebSocketWorksAndAStalledOneCanBeAborted() throws Exception {
    issue("a", "rsa:2048", false);
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(folder.resolve("a.crt"))) {
      trusted.setCertificateEntry(
          "a", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    CompletableFuture<Exchange> flooding = new CompletableFuture<>();
    CountDownLatch freed = new CountDownLatch(1);
    try (TestServer server = start();
        HttpClient http = HttpClient.newBuilder().sslContext(context).build()) {
      server
          .routes()
          .add(
              Access.READ, Routes.GET, it -> it.webSocket().send("hello".getBytes(UTF_8)), "/hello")
          .add(
              Access.READ,
              Routes.GET,
              it -> {
                flooding.complete(it);
                try {
                  it.webSocket().send(new byte[32 << 20]);
                } finally {
                  freed.countDown();
                }
              },
              "/flood");
      String url = "wss://127.0.0.1:" + server.port();
      try (WebSocketClient client = WebSocketClient.stalled(http, url + "/hello").resume();
          WebSocketClient _ = WebSocketClient.stalled(http, url + "/flood")) {
        assertThat(client.next()).isEqualTo("hello");
        assertThat(client.closing()).isEqualTo("1000");
        assertThat(freed.await(500, TimeUnit.MILLISECONDS)).isFalse();
        flooding.get().abort();
        assertThat(freed.await(1, TimeUnit.MINUTES)).isTrue();
      }
    }
  }
}
