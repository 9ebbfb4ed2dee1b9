package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestServer;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ConnectionTest {
  private static final String ECHO =
      "POST /echo HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n";

  @AutoClose private static final TestServer server = withRoutes(TestServer.start());

  private static TestServer withRoutes(TestServer started) {
    started
        .routes()
        .add(
            Access.READ,
            Routes.ANY_METHOD,
            it ->
                it.reply(
                    Exchange.TEXT,
                    "<"
                        + it.urlArguments().get("q")
                        + new String(it.body().readAllBytes(), UTF_8)
                        + ">"),
            "/echo")
        .add(
            Access.READ,
            Routes.GET,
            it -> it.stream(Exchange.TEXT, true).write("x".repeat(100_000).getBytes(UTF_8)),
            "/long")
        .add(
            Access.READ,
            Routes.GET,
            it -> it.reply(Exchange.TEXT, it.remoteAddress().toString()),
            "/who");
    return started;
  }

  private static String untilClosed(TestServer target, String request) throws IOException {
    try (Socket socket = target.connect(request)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void aUrlMayHoldAnyLetter() throws IOException {
    assertThat(untilClosed(server, "GET /echo?q=ошибка HTTP/1.1\r\nConnection: close\r\n\r\n"))
        .endsWith("<ошибка>");
  }

  @Test
  void anOldClientGetsNoChunks() throws IOException {
    assertThat(untilClosed(server, "GET /health HTTP/1.0\r\n\r\n"))
        .contains(" 200 OK")
        .endsWith("\r\n\r\nOK");
    assertThat(untilClosed(server, "GET /long HTTP/1.0\r\n\r\n"))
        .contains(" 200 OK")
        .endsWith("\r\n\r\n" + "x".repeat(100_000));
  }

  @Test
  void headGetsNoBody() throws IOException {
    assertThat(untilClosed(server, "HEAD /health HTTP/1.0\r\n\r\n"))
        .contains("Content-Length: 2")
        .endsWith("\r\n\r\n");
    assertThat(untilClosed(server, "HEAD /long HTTP/1.1\r\nConnection: close\r\n\r\n"))
        .doesNotContain("xxx");
  }

  @Test
  void chunksMayHaveExtensionsAndTrailers() throws IOException {
    assertThat(
            untilClosed(
                server,
                ECHO
                    + "Transfer-Encoding: chunked\r\n\r\n2;a=b\r\nab\r\nA\r\n0123456789\r\n0\r\nSum: 1\r\n\r\n"))
        .endsWith("<ab0123456789>");
  }

  @Test
  void aHugeChunkIsReadAsItArrives() throws Exception {
    CompletableFuture<String> start = new CompletableFuture<>();
    server
        .routes()
        .add(
            Access.WRITE,
            Routes.POST,
            it -> start.complete(new String(it.body().readNBytes(3), UTF_8)),
            "/start");
    try (Socket _ =
        server.connect(
            "POST /start HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\nfffffffff\r\nabc")) {
      assertThat(start.get()).isEqualTo("abc");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Length: 1\r\nContent-Length: 2\r\n\r\n",
        "Content-Length: -1\r\n\r\n",
        "Content-Length : 1\r\n\r\n",
        "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n",
        "Transfer-Encoding: gzip\r\n\r\n",
        "Transfer-Encoding: chunked\r\n\r\n-1\r\n",
        "Transfer-Encoding: chunked\r\n\r\n1\r\nab\r\n"
      })
  void doubtfulFramingIsRefused(String rest) throws IOException {
    assertThat(untilClosed(server, ECHO + rest)).startsWith("HTTP/1.1 400");
  }

  @Test
  void aCutOffBodyIsNeverTakenForAWholeOne() throws IOException {
    try (Socket socket = server.connect(ECHO + "Content-Length: 5\r\n\r\nab")) {
      socket.shutdownOutput();
      assertThat(socket.getInputStream()).isEmpty();
    }
  }

  @Test
  void anUploadIsInvitedOnlyIfItIsWanted() throws IOException {
    String expecting = "Expect: 100-continue\r\nContent-Length: 2\r\n\r\n";
    assertThat(untilClosed(server, "POST /nowhere HTTP/1.1\r\n" + expecting))
        .startsWith("HTTP/1.1 400");
    try (Socket socket = server.connect(ECHO + expecting)) {
      assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 100");
      socket.getOutputStream().write("ab".getBytes(UTF_8));
      assertThat(socket.getInputStream().readAllBytes()).asString(UTF_8).endsWith("<ab>");
    }
  }

  @Test
  void anUnreadBodyIsNotTakenForTheNextRequest() throws IOException {
    String inner = "GET /long HTTP/1.1\r\n\r\n";
    String first =
        "POST /health HTTP/1.1\r\nContent-Length: " + inner.length() + "\r\n\r\n" + inner;
    assertThat(untilClosed(server, first + ECHO + "Content-Length: 1\r\n\r\nz"))
        .doesNotContain("xxx")
        .endsWith("<z>");
  }

  @Test
  void idleConnectionsAreClosedAndBusyOnesAreNot() throws IOException {
    try (TestServer strict = withRoutes(TestServer.start("-http.idleConnTimeout=500ms"));
        Socket paused = strict.connect(ECHO + "Content-Length: 2\r\n\r\na")) {
      assertThat(untilClosed(strict, "GET /health HTTP/1.1\r\n\r\n")).endsWith("OK");
      assertThat(untilClosed(strict, "GET /health HTTP/1.1\r\nHalf")).isEmpty();
      paused.getOutputStream().write('b');
      assertThat(paused.getInputStream().readAllBytes()).asString(UTF_8).endsWith("<ab>");
    }
  }

  @Test
  void aThousandIdleConnectionsHoldUpNobody() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try (ServerProcess small = ServerProcess.start(List.of("-Xmx256m"))) {
      for (int i = 0; i < 1000; i++) {
        idle.add(small.connect(i % 2 == 0 ? "" : "GET /health HTTP/1.1\r\nHalf"));
      }
      assertThat(small.post("/insert/jsonline", "{\"_msg\":\"a\"}").statusCode()).isEqualTo(200);
      small.terminate();
      assertThat(small.awaitExit()).isZero();
      assertThat(small.log()).doesNotContain("warn", "error");
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void everyPathMovesUnderThePrefix() {
    try (TestServer moved =
        TestServer.start("-http.pathPrefix=logs/a/", "-http.header.frameOptions=DENY")) {
      assertThat(moved.get("/logs/a/health").headers().firstValue("X-Frame-Options"))
          .contains("DENY");
      assertThat(moved.get("/logs/a/health").body()).isEqualTo("OK");
      assertThat(moved.get("/logs/a").headers().firstValue("Location")).contains("/logs/a/");
      assertThat(moved.get("/health").statusCode()).isEqualTo(400);
      assertThat(moved.get("/logs/ahealth").statusCode()).isEqualTo(400);
    }
  }

  @Test
  void aProxyNamesTheClient() throws IOException {
    try (TestServer proxied =
        withRoutes(
            TestServer.start("-httpListenAddr.useProxyProtocol", "-http.disableKeepAlive"))) {
      assertThat(
              untilClosed(
                  proxied, "PROXY TCP4 192.0.2.1 192.0.2.2 1234 80\r\nGET /who HTTP/1.1\r\n\r\n"))
          .endsWith("/192.0.2.1:1234");
    }
  }

  @Test
  void stoppingFinishesRequestsAndEndsEndlessOnes() throws Exception {
    try (TestServer stopping =
        withRoutes(TestServer.start("-http.maxGracefulShutdownDuration=1m"))) {
      CountDownLatch told = new CountDownLatch(1);
      CountDownLatch running = new CountDownLatch(2);
      stopping
          .routes()
          .add(
              Access.READ,
              Routes.GET,
              it -> {
                it.onShutdown(told::countDown);
                running.countDown();
                told.await();
                it.reply(Exchange.TEXT, "ended");
              },
              "/endless");
      stopping
          .routes()
          .add(
              Access.WRITE,
              Routes.POST,
              it -> {
                running.countDown();
                it.reply(Exchange.TEXT, it.body().readAllBytes());
              },
              "/upload");
      try (Socket endless = stopping.connect("GET /endless HTTP/1.1\r\n\r\n");
          Socket upload = stopping.connect("POST /upload HTTP/1.1\r\nContent-Length: 2\r\n\r\na")) {
        running.await();
        Thread stopper = Thread.startVirtualThread(stopping::stop);
        told.await();
        assertThat(stopping.get("/health").statusCode()).isEqualTo(503);
        upload.getOutputStream().write('b');
        assertThat(upload.getInputStream().readAllBytes()).asString(UTF_8).endsWith("ab");
        assertThat(endless.getInputStream().readAllBytes()).asString(UTF_8).endsWith("ended");
        stopper.join();
      }
    }
  }
}
