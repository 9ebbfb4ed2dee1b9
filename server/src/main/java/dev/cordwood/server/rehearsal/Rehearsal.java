package dev.cordwood.server.rehearsal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.Server;
import dev.cordwood.server.runtime.HeapKeeper;
import dev.cordwood.server.runtime.ResourceLines;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Ingests, merges and queries made-up logs in an empty folder. The launcher has Java record the
 * classes and the profiles of this run, so that later runs start sooner and compile the hot code at
 * its first use.
 */
public final class Rehearsal {
  private static final int FLUSHES = 3;
  private static final int BATCHES_PER_FLUSH = 50;
  private static final int BATCH_ROWS = 2000;
  private static final int ROUNDS = 12;

  private final int port;

  private Rehearsal(int port) {
    this.port = port;
  }

  /** The one argument is the data folder. */
  public static void main(String[] arguments) throws IOException {
    List<String> flags = List.of("-httpListenAddr=127.0.0.1:0", "-storageDataPath=" + arguments[0]);
    try (Server server = Server.start(flags)) {
      server.announce();
      HeapKeeper.start();
      new Rehearsal(server.port()).run();
    }
  }

  private void run() throws IOException {
    SampleLogs logs = new SampleLogs(Instant.now().minus(Duration.ofHours(6)));
    for (int flush = 0; flush < FLUSHES; flush++) {
      for (int batch = 0; batch < BATCHES_PER_FLUSH; batch++) {
        post("/insert/jsonline?_stream_fields=service,node", logs.next(BATCH_ROWS));
      }
      post("/internal/force_flush", new byte[0]);
    }
    post("/internal/force_merge?wait=1", new byte[0]);
    post("/insert/jsonline?_stream_fields=service,node", logs.next(BATCH_ROWS));
    List<String> queries = ResourceLines.read(Rehearsal.class, "queries.txt");
    for (int round = 0; round < ROUNDS; round++) {
      post("/health", new byte[0]);
      for (String line : queries) {
        String[] routeAndQuery = line.split(" ", 2);
        String span = routeAndQuery[0].startsWith("/loki/") ? "since" : "start";
        String form = span + "=1d&query=" + URLEncoder.encode(routeAndQuery[1], UTF_8);
        post(
            URI.create("/select/logsql/").resolve(routeAndQuery[0]).toString(),
            form.getBytes(UTF_8));
      }
    }
  }

  private void post(String path, byte[] body) throws IOException {
    URI uri = URI.create("http://127.0.0.1:" + port + path);
    HttpURLConnection request = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    request.setDoOutput(true);
    request.setRequestProperty("Content-Type", "application/x-www-form-urlencoded");
    request.setFixedLengthStreamingMode(body.length);
    request.getOutputStream().write(body);
    try (InputStream reply = request.getInputStream()) {
      reply.transferTo(OutputStream.nullOutputStream());
    }
    request.disconnect();
  }
}
