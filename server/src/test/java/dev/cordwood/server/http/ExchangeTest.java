package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdInputStream;
import dev.cordwood.server.Program;
import dev.cordwood.server.TestServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ExchangeTest {
  @AutoClose private static final TestServer server = TestServer.start();
  private static final AtomicInteger paths = new AtomicInteger();

  private static String route(Handler handler) {
    String path = "/test/" + paths.incrementAndGet();
    server.routes().add(Access.READ, Routes.GET_OR_POST, handler, path);
    return path;
  }

  private static String head(String target) {
    return "GET " + target + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
  }

  @Test
  void formArgumentsComeBeforeThoseOfTheUrl() {
    String path = route(it -> it.reply(Exchange.TEXT, it.arguments().all("a").toString()));
    assertThat(server.postForm(path + "?a=3&b=4&a=%C3%A9+%2B", "a", "1&", "a", "").body())
        .isEqualTo("[1&, , 3, é +]");
  }

  @Test
  void aFormMayHaveParts() throws IOException {
    String path = route(it -> it.reply(Exchange.TEXT, it.arguments().all("a").toString()));
    Program curl =
        Program.outside(
            "curl",
            "-sS",
            "--noproxy",
            "*",
            "--form-string",
            "a=x\r\n\r\n--y",
            "-F",
            "b=2",
            "-F",
            "a=",
            server.url(path + "?a=z"));
    assertThat(curl.succeeded()).isEqualTo("[x\r\n\r\n--y, , z]");
    assertThat(
            server
                .post(path, "--b\r\n\r\ncut", "Content-Type", "multipart/form-data; boundary=b")
                .statusCode())
        .isEqualTo(400);
  }

  @Test
  void aUrlMayHoldARawQuery() throws IOException {
    String path = route(it -> it.reply(Exchange.TEXT, it.urlArguments().get("q") + "\n"));
    String query = "{a=\"[b]\"}|100%" + "x".repeat(20_000);
    try (Socket socket = server.connect(head(path + "?q=" + query))) {
      BufferedReader reply =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      assertThat(reply.lines().dropWhile(line -> !line.isEmpty()).skip(1).findFirst())
          .contains(query);
    }
  }

  @Test
  void theBodyComesRawWhateverItsHeadersSay() {
    String path =
        route(
            it ->
                it.reply(
                    Exchange.TEXT,
                    it.header("content-encoding")
                        + it.urlArguments().get("a")
                        + it.tenant()
                        + new String(it.body().readAllBytes(), UTF_8)));
    assertThat(
            server
                .post(
                    path + "?a=1",
                    "a=%20",
                    "Content-Encoding",
                    "snappy",
                    "AccountID",
                    "4294967295",
                    "Content-Type",
                    "application/x-www-form-urlencoded")
                .body())
        .isEqualTo("snappy14294967295:0a=%20");
    assertThat(server.get(path, "ProjectID", "-1").statusCode()).isEqualTo(400);
  }

  @Test
  void anErrorReplacesAReplyThatHasNotLeft() {
    String path =
        route(
            it -> {
              it.stream(Exchange.JSON, true).write('x');
              throw new HttpError(429, "later", Duration.ofSeconds(3));
            });
    HttpResponse<String> reply = server.post(path, "unread".repeat(100_000));
    assertThat(reply.statusCode()).isEqualTo(429);
    assertThat(reply.body()).isEqualTo("later\n");
    assertThat(reply.headers().firstValue("Retry-After")).contains("3");
  }

  @Test
  void anErrorInMidStreamIsVisible() {
    String path =
        route(
            it -> {
              it.stream(Exchange.TEXT, false).write(new byte[100_000]);
              throw new HttpError(400, "too late");
            });
    assertThatThrownBy(() -> server.get(path)).isInstanceOf(UncheckedIOException.class);
  }

  @ParameterizedTest
  @CsvSource({"gzip, 2000", "gzip, 300000", "zstd, 2000", "zstd, 300000"})
  void repliesAreCompressedOnRequest(String encoding, int size) throws IOException {
    String text = "é".repeat(size);
    String path = route(it -> it.reply(Exchange.TEXT, text));
    HttpResponse<InputStream> reply =
        server.send(
            server.request(path, "Accept-Encoding", encoding).build(),
            BodyHandlers.ofInputStream());
    assertThat(reply.headers().firstValue("Content-Encoding")).contains(encoding);
    try (InputStream body =
        encoding.equals("gzip")
            ? new GZIPInputStream(reply.body())
            : new ZstdInputStream(reply.body())) {
      assertThat(new String(body.readAllBytes(), UTF_8)).isEqualTo(text);
    }
  }

  @Test
  void headersLeaveBeforeTheFirstByte() throws Exception {
    CountDownLatch seen = new CountDownLatch(1);
    String path =
        route(
            it -> {
              ReplyStream out = it.stream(Exchange.TEXT, true);
              out.flush();
              seen.await();
              out.write('x');
            });
    try (InputStream body =
        server.send(server.request(path).build(), BodyHandlers.ofInputStream()).body()) {
      seen.countDown();
      assertThat(body).hasContent("x");
    }
  }

  @Test
  void aClientThatLeavesIsNoticedBeforeTheFirstByte() throws Exception {
    CountDownLatch left = new CountDownLatch(1);
    String path =
        route(
            it -> {
              it.onDisconnect(left::countDown);
              left.await();
            });
    server.connect(head(path)).close();
    assertThat(left.await(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  void aWatchedConnectionServesLaterRequests() {
    AtomicBoolean left = new AtomicBoolean();
    String path =
        route(
            it -> {
              String value = it.arguments().get("a");
              it.onDisconnect(() -> left.set(true));
              it.reply(Exchange.TEXT, value);
            });
    for (int i = 0; i < 50; i++) {
      assertThat(server.postForm(path, "a", "v" + i).body()).isEqualTo("v" + i);
    }
    assertThat(left).isFalse();
  }

  @Test
  void abortFreesAWriteToAStalledReader() throws Exception {
    CompletableFuture<Exchange> started = new CompletableFuture<>();
    CompletableFuture<IOException> failure = new CompletableFuture<>();
    String path =
        route(
            it -> {
              ReplyStream out = it.stream(Exchange.TEXT, false);
              started.complete(it);
              try {
                out.write(new byte[64 << 20]);
              } catch (IOException e) {
                failure.complete(e);
                throw e;
              }
            });
    try (Socket _ = server.connect(head(path))) {
      assertThatThrownBy(() -> failure.get(300, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      started.get().abort();
      assertThat(failure.get()).isInstanceOf(ClientGoneException.class);
    }
  }

  @Test
  void pathsAndMethodsAreChecked() {
    server
        .routes()
        .add(Access.READ, Routes.POST, it -> it.reply(Exchange.TEXT, it.path()), "/under/*");
    assertThat(server.post("/under/a/b", "").body()).isEqualTo("/under/a/b");
    assertThat(server.get("/under/a").statusCode()).isEqualTo(405);
    assertThat(server.get("/nowhere").statusCode()).isEqualTo(400);
    assertThat(server.get("/health").body()).isEqualTo("OK");
    assertThat(server.get("/internal/force_flush").statusCode()).isEqualTo(200);
  }
}
