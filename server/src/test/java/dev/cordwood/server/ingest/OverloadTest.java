package dev.cordwood.server.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class OverloadTest {
  private static final String PATH = "/insert/jsonline";

  @Test
  void everyProtocolAsksToBeRetriedWhileOthersHoldAllMemory() throws IOException {
    try (TestServer server =
        TestServer.start("-memory.allowedBytes=10MB", "-insert.maxQueueDuration=0")) {
      List<Socket> stalled = fillMemory(server);
      for (String path :
          List.of(
              PATH,
              "/loki/api/v1/push",
              "/insert/elasticsearch/_bulk",
              "/insert/opentelemetry/v1/logs")) {
        HttpResponse<String> reply = server.post(path, "{}");
        assertThat(reply.statusCode()).as(path).isEqualTo(503);
        assertThat(reply.headers().firstValue("Retry-After")).hasValue("5");
      }
      for (Socket socket : stalled) {
        socket.close();
      }
      TestClient.await("memory is free", () -> inUse(server) == 0);
      assertThat(server.post(PATH, "{}").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aStalledSenderIsCutOffForOneThatWaits() throws IOException {
    try (TestServer server =
        TestServer.start("-memory.allowedBytes=10MB", "-insert.maxQueueDuration=2s")) {
      List<Socket> stalled = fillMemory(server);
      TestClient.await("a request gets in", () -> server.post(PATH, "{}").statusCode() == 200);
      assertThat(inUse(server)).isPositive();
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  private static List<Socket> fillMemory(TestServer server) throws IOException {
    List<Socket> stalled = new ArrayList<>();
    double capacity = server.meters().get("vm.concurrent.insert.capacity").gauge().value();
    while (stalled.size() < capacity) {
      stalled.add(
          server.connect(
              "POST " + PATH + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{"));
    }
    TestClient.await("memory is full", () -> inUse(server) == capacity);
    return stalled;
  }

  private static double inUse(TestServer server) {
    return server.meters().get("vm.concurrent.insert.current").gauge().value();
  }

  @Test
  void aSmallHeapSurvivesManyHugeRequestsAtOnce() throws Exception {
    byte[] megabyte = Sender.gzip("x".repeat(1 << 20).getBytes(UTF_8));
    try (ServerProcess server = ServerProcess.start(List.of("-Xmx256m"));
        ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Callable<String>> requests = new ArrayList<>();
      for (int client = 0; client < 8; client++) {
        requests.add(() -> outcome(server.post(PATH, line(megabyte, 15))));
        requests.add(() -> outcome(server.post(PATH, line(megabyte, 40))));
        requests.add(
            () -> outcome(server.post("/insert/opentelemetry/v1/logs", line(megabyte, 70))));
      }
      List<Future<String>> replies = clients.invokeAll(requests);
      for (int i = 0; i < replies.size(); i++) {
        assertThat(replies.get(i).get())
            .as(server.log())
            .isEqualTo(List.of("200 0", "200 1", "413 0").get(i % 3));
      }
      assertThat(server.postForm("/select/logsql/query", "query", "after").body().lines())
          .hasSize(16);
    }
  }

  private static String outcome(HttpResponse<String> reply) {
    return reply.statusCode()
        + " "
        + reply.headers().firstValue("Cordwood-Rows-Refused").orElse("0");
  }

  /** A gzipped line of so many megabytes, and a short one after it. */
  private static byte[] line(byte[] megabyte, int count) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.writeBytes(Sender.gzip("{\"big\":\"".getBytes(UTF_8)));
    for (int i = 0; i < count; i++) {
      body.writeBytes(megabyte);
    }
    body.writeBytes(Sender.gzip("\"}\n{\"_msg\":\"after\"}\n".getBytes(UTF_8)));
    return body.toByteArray();
  }
}
