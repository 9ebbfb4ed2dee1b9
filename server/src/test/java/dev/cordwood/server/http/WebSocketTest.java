package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import dev.cordwood.server.WebSocketClient;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class WebSocketTest {
  private static final String HANDSHAKE =
      """
      GET /wait HTTP/1.1\r
      Upgrade: WebSocket\r
      Connection: keep-alive, Upgrade\r
      Sec-WebSocket-Version: 13\r
      Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r
      \r
      """;

  private static final Semaphore ENDED = new Semaphore(0);

  @AutoClose
  private static final TestServer SERVER =
      start("-http.idleConnTimeout=500ms", "-http.allowedOrigins=https://friend.example");

  private static TestServer start(String... flags) {
    TestServer server = TestServer.start(flags);
    server.routes().add(Access.READ, Routes.GET_OR_POST, WebSocketTest::waitForTheEnd, "/wait");
    return server;
  }

  private static void waitForTheEnd(Exchange exchange) throws IOException, InterruptedException {
    CountDownLatch end = new CountDownLatch(1);
    exchange.onShutdown(end::countDown);
    exchange.webSocket().open();
    exchange.onDisconnect(end::countDown);
    end.await();
    if (exchange.urlArguments().get("counted").equals("1")) {
      ENDED.release();
    }
  }

  @Test
  void aQuietSocketOutlastsTheIdleTimeoutAndAnswersItsClient() throws Exception {
    try (WebSocketClient client = WebSocketClient.open(SERVER, "/wait?counted=1")) {
      client.pings.acquire(2);
      client.socket().sendText("ignored, ", false).join();
      client.socket().sendPing(UTF_8.encode("there?")).join();
      client.socket().sendText("in two frames", true).join();
      assertThat(client.pong.get()).isEqualTo("there?");
      assertThat(ENDED.availablePermits()).isZero();
      client.socket().sendClose(4000, "bye").join();
      assertThat(client.closing()).isEqualTo("4000");
      ENDED.acquire();
    }
    WebSocketClient.open(SERVER, "/wait?counted=1").close();
    ENDED.acquire();
  }

  @Test
  void messagesOfAnyLengthArriveAsSoundText() throws Exception {
    List<String> texts = Stream.of(0, 125, 126, 65_535, 65_536, 600_000).map("x"::repeat).toList();
    Handler sender =
        exchange -> {
          WebSocket socket = exchange.webSocket();
          for (String text : texts) {
            socket.send(text.getBytes(UTF_8));
          }
          socket.send(new byte[] {'a', (byte) 0xff});
        };
    SERVER.routes().add(Access.READ, Routes.GET, sender, "/send");
    try (WebSocketClient client = WebSocketClient.open(SERVER, "/send")) {
      for (String text : texts) {
        assertThat(client.next()).isEqualTo(text);
      }
      assertThat(client.next()).isEqualTo("a\ufffd");
      assertThat(client.closing()).isEqualTo("1000");
    }
  }

  @Test
  void anErrorIsAStatusBeforeTheUpgradeAndAReasonAfterIt() {
    Handler failing =
        exchange -> {
          WebSocket socket = exchange.webSocket();
          if (exchange.path().equals("/late")) {
            socket.open();
          }
          throw new HttpError(429, "é".repeat(100));
        };
    SERVER.routes().add(Access.READ, Routes.GET, failing, "/early", "/late");
    assertThat(WebSocketClient.status(SERVER, "/early")).isEqualTo(429);
    try (WebSocketClient client = WebSocketClient.open(SERVER, "/late")) {
      assertThat(client.closing()).isEqualTo("1011 " + "é".repeat(61));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GET, GET, 101, s3pPLMBiTxaQ9kYGzzhZRbK+xOo=",
    "GET, POST, 400, GET",
    "Upgrade: WebSocket, Upgrade: h2c, 400, is a WebSocket",
    "Version: 13, Version: 8, 426, Sec-WebSocket-Version: 13",
    "ZQ==, Z, 400, Base64"
  })
  void theHandshakeIsChecked(String sound, String sent, int status, String said)
      throws IOException {
    try (Socket socket = SERVER.connect(HANDSHAKE.replace(sound, sent))) {
      socket.shutdownOutput();
      assertThat(new String(socket.getInputStream().readAllBytes(), ISO_8859_1))
          .startsWith("HTTP/1.1 " + status)
          .contains(said);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "8100, 1002, must mask",
    "c18000000000, 1002, no extension",
    "838000000000, 1002, opcode 3",
    "808000000000, 1002, out of order",
    "098000000000, 1002, whole and short",
    "88820000000003ed, 1002, no valid code",
    "81ffffffffffffffffff, 1002, negative",
    "81ff7fffffffffffffff, 1009, 4096 bytes",
    "0181000000006180fe1000, 1009, 4096 bytes"
  })
  void badFramesAreAnsweredWithTheReason(String hex, int code, String reason) throws IOException {
    try (Socket socket = SERVER.connect(HANDSHAKE)) {
      socket.getOutputStream().write(HexFormat.of().parseHex(hex));
      InputStream in = socket.getInputStream();
      // The head is ASCII, and a ping is empty, so this byte starts the close frame.
      for (int next = in.read(); next != 0x88; next = in.read()) {
        assertThat(next).isNotNegative();
      }
      ByteBuffer payload = ByteBuffer.wrap(in.readNBytes(in.read()));
      assertThat((int) payload.getShort()).isEqualTo(code);
      assertThat(UTF_8.decode(payload).toString()).contains(reason);
    }
  }

  @Test
  void otherSitesPagesAreRefused() {
    Map.of(SERVER.url(""), 101, "https://friend.example", 101, "https://other.example", 403)
        .forEach(
            (origin, status) ->
                assertThat(WebSocketClient.status(SERVER, "/wait", "Origin", origin))
                    .isEqualTo(status));
  }

  @Test
  void credentialsAreNeededAndAreNotLentToEverySite() {
    try (TestServer server =
        start("-httpAuth.username=a", "-httpAuth.password=b", "-http.allowedOrigins=*")) {
      String basic = "Basic YTpi";
      assertThat(WebSocketClient.status(server, "/wait")).isEqualTo(401);
      assertThat(
              WebSocketClient.status(
                  server, "/wait", "Authorization", basic, "Origin", "https://other.example"))
          .isEqualTo(403);
      try (WebSocketClient polite = WebSocketClient.open(server, "/wait", "Authorization", basic);
          WebSocketClient deaf = WebSocketClient.stalled(server, "/wait", "Authorization", basic)) {
        server.stop();
        assertThat(polite.closing()).isEqualTo("1001 the server is stopping");
        assertThat(deaf.resume().closing()).isEqualTo("1001 the server is stopping");
      }
    }
  }
}
