package dev.cordwood.server.select.rows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import org.junit.jupiter.api.Test;

class RowsRouteTest {
  @Test
  void rowsComeBackWithSortedKeysUnlessAPipeOrdersThem() {
    try (TestServer server = TestServer.start()) {
      server.post(
          "/insert/jsonline",
          "{\"_time\":\"2026-01-05T10:00:00Z\",\"_msg\":\"a \\\"b\\\"\",\"z\":1,\"A\":2}");
      assertThat(server.postForm("/select/logsql/query", "query", "* | delete _stream_id").body())
          .isEqualTo(
              """
              {"A":"2","_msg":"a \\"b\\"","_stream":"{}","_time":"2026-01-05T10:00:00Z","z":"1"}
              """);
      assertThat(server.get("/select/logsql/query?query=*%7Cfields+z,gone,A").body())
          .isEqualTo("{\"z\":\"1\",\"A\":\"2\"}\n");
      assertThat(server.postForm("/select/logsql/query", "query", "(").statusCode()).isEqualTo(400);
    }
  }
}
