package dev.cordwood.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OtherSitesTest {
  @AutoClose
  private static final TestServer server =
      TestServer.start(
          "-http.allowedOrigins=https://friend.example", "-http.allowedHosts=logs.example");

  @BeforeAll
  static void addRoute() {
    server
        .routes()
        .add(Access.READ, Routes.GET_OR_POST, it -> it.reply(Exchange.TEXT, "logs"), "/read");
  }

  private static String reply(String start, String headers) throws IOException {
    String request =
        start + " HTTP/1.1\r\nConnection: close\r\n" + headers.replace("; ", "\r\n") + "\r\n\r\n";
    try (Socket socket = server.connect(request)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200 | GET /read | Host: localhost:9428
          200 | GET /read | Host: [::1]:9428; User-Agent: Mozilla/5.0
          200 | GET /read | Host: logs.example:9428
          403 | GET /read | Host: rebound.example:9428
          200 | GET /read | Host: proxy.example; Sec-Fetch-Site: same-origin
          200 | GET /read | Sec-Fetch-Site: cross-site; Sec-Fetch-Dest: document
          403 | GET /read | Sec-Fetch-Site: cross-site; Sec-Fetch-Dest: script
          403 | GET /read | Sec-Fetch-Site: same-site; Sec-Fetch-Dest: empty
          403 | POST /read | Host: logs; Origin: http://other.example
          403 | POST /insert/jsonline | Host: logs; Origin: null
          403 | POST /insert/jsonline | Host: logs:9428; Origin: http://logs:8080
          200 | POST /insert/jsonline | Host: logs:9428; Origin: http://logs:9428
          403 | GET /internal/force_flush | Sec-Fetch-Site: cross-site; Sec-Fetch-Dest: document
          403 | GET /internal/force_flush | Host: logs; User-Agent: Mozilla/5.0
          200 | GET /internal/force_flush | Sec-Fetch-Site: none; User-Agent: Mozilla/5.0
          200 | GET /internal/force_flush | Host: logs; User-Agent: curl/8
          200 | GET /flags | Host: logs; User-Agent: Mozilla/5.0
          200 | GET /health | Host: rebound.example; Sec-Fetch-Site: cross-site
          """)
  void browsersRequestsAreJudgedByTheirHeaders(int status, String start, String headers)
      throws IOException {
    assertThat(reply(start, headers))
        .startsWith("HTTP/1.1 " + status)
        .doesNotContain("Access-Control");
  }

  @Test
  void anAllowedSiteMayRead() throws IOException {
    String headers = "Origin: https://friend.example; Sec-Fetch-Site: cross-site";
    String allowed = "Access-Control-Allow-Origin: https://friend.example";
    assertThat(reply("OPTIONS /read", headers))
        .startsWith("HTTP/1.1 204")
        .contains(allowed, "X-Scope-OrgID");
    assertThat(reply("POST /read", headers)).contains(allowed).endsWith("logs");
  }
}
