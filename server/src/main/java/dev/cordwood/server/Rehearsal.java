package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A short run of a server in an empty folder. The launcher has Java record the classes that it
 * loads, which makes later starts several times faster.
 */
public final class Rehearsal {
  private static final String LOG =
      "{\"_msg\":\"GET /a took 12ms\",\"app\":\"web\",\"size\":17,\"client\":{\"ip\":\"10.0.0.1\"}}\n";
  private static final List<String> QUERIES =
      List.of(
          "_time:1h {app=\"web\"} took i(get) ~\"a.+b\" size:>1 | sort by (_time) desc | limit 1",
          "* | stats by (_time:1m, app) count(), sum(size)");

  private Rehearsal() {}

  /** The one argument is the data folder. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> flags = List.of("-httpListenAddr=127.0.0.1:0", "-storageDataPath=" + arguments[0]);
    try (Server server = Server.start(flags);
        HttpClient client = HttpClient.newHttpClient()) {
      server.announce();
      Map<String, String> bodies = new LinkedHashMap<>();
      bodies.put("/insert/jsonline?_stream_fields=app", LOG.repeat(1000));
      bodies.put("/internal/force_flush", "");
      QUERIES.forEach(
          query -> bodies.put("/select/logsql/query?query=" + URLEncoder.encode(query, UTF_8), ""));
      bodies.put("/health", "");
      for (Map.Entry<String, String> request : bodies.entrySet()) {
        URI uri = URI.create("http://127.0.0.1:" + server.port() + request.getKey());
        client.send(
            HttpRequest.newBuilder(uri).POST(BodyPublishers.ofString(request.getValue())).build(),
            BodyHandlers.discarding());
      }
    }
  }
}
