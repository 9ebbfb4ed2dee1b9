package dev.cordwood.server.select.warmup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Selection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarmUpTest {
  /** Names and values that would break a query if they were pasted into it. */
  private static String row(int n) {
    return """
        {"_time":"%s","_msg":"select filter stats %012x \\"by\\":1","a \\"b\\" | c":"$word \\\\ ) %d","not":%d,\
        "by":"10.0.%d.%d","*":"%016x","in (":"or u%d","_app":"\\"}"}
        """
        .formatted(
            Logs.daysAgo(1),
            n * 7919L + 0xabc00000000L,
            n % 3,
            n,
            n / 256,
            n % 256,
            n * 0x9e3779b97f4a7c15L,
            n);
  }

  @Test
  void everyFormRunsOnRowsWithAwkwardNames(@TempDir Path spill) throws Exception {
    try (TestServer server = TestServer.start();
        QueryEngine engine = new QueryEngine(server.storage()::snapshot, 2, 64 << 20, spill)) {
      String rows =
          IntStream.range(0, 1000).mapToObj(WarmUpTest::row).collect(Collectors.joining());
      Logs.ok(server.post("/insert/jsonline?_stream_fields=_app", rows));
      Logs.ok(server.post("/internal/force_flush", ""));
      long forms =
          Files.readAllLines(
                  Path.of("src/main/resources/dev/cordwood/server/select/warmup/forms.txt"))
              .stream()
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .count();

      assertThat(new WarmUp(server.storage(), engine, Selection::addQueries, () -> false).run(5))
          .isEqualTo(5 * forms);
      assertThat(engine.memoryInUse()).isZero();

      WarmUp waiting =
          new WarmUp(
              server.storage(),
              engine,
              Selection::addQueries,
              () -> {
                Thread.currentThread().interrupt();
                return true;
              });
      assertThatThrownBy(() -> waiting.run(1)).isInstanceOf(InterruptedException.class);
    }
  }

  @Test
  void aPauseKeepsNoMergedPartOnDisk(@TempDir Path spill) throws Exception {
    try (TestServer server = TestServer.start();
        QueryEngine engine = new QueryEngine(server.storage()::snapshot, 2, 64 << 20, spill)) {
      for (int part = 0; part < 2; part++) {
        Logs.ok(server.post("/insert/jsonline", row(part)));
        Logs.ok(server.post("/internal/force_flush", ""));
      }
      AtomicInteger asked = new AtomicInteger();
      AtomicInteger partsInPause = new AtomicInteger();
      // A user's query is open from the third question to the fifth.
      BooleanSupplier busy =
          () -> {
            int question = asked.incrementAndGet();
            if (question == 5) {
              Logs.ok(server.post("/internal/force_merge?wait=1", ""));
              partsInPause.set(partFiles(server));
            }
            return question >= 3 && question <= 5;
          };

      assertThat(new WarmUp(server.storage(), engine, Selection::addQueries, busy).run(1))
          .isGreaterThan(5);

      assertThat(partsInPause).hasValue(1);
    }
  }

  private static int partFiles(TestServer server) {
    try {
      return Logs.partFiles(server.dataPath()).size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void thePracticePortAnswersNobodyElseAndThenCloses(@TempDir Path spill) throws Exception {
    try (TestServer server = TestServer.start();
        QueryEngine engine = new QueryEngine(server.storage()::snapshot, 2, 64 << 20, spill);
        HttpClient client = HttpClient.newHttpClient()) {
      Logs.ok(server.post("/insert/jsonline", row(1)));
      HttpRequest request;
      try (PracticeServer practice =
          new PracticeServer(engine, server.storage()::snapshot, Selection::addQueries)) {
        request =
            HttpRequest.newBuilder(
                    URI.create(
                        "http://127.0.0.1:" + practice.port() + "/select/logsql/query?query=*"))
                .build();
        HttpResponse<String> reply = client.send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(reply.statusCode()).isEqualTo(403);
        assertThat(reply.body()).doesNotContain("select filter");
      }
      assertThatThrownBy(() -> client.send(request, HttpResponse.BodyHandlers.ofString()))
          .isInstanceOf(IOException.class);
    }
  }
}
