package dev.cordwood.server.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.ingest.sink.Refusal;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Posts batches to {@code /insert/jsonline}, one at a time, while the next is being read. */
final class Upload implements AutoCloseable {
  private static final int MAX_TRIES = 4;

  private record Sent(
      HttpRequest request,
      Batch batch,
      Tally tally,
      CompletableFuture<HttpResponse<String>> reply) {}

  private final ImportCommand options;
  private final String base;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();
  private @Nullable Sent sent;
  private boolean broken;

  Upload(ImportCommand options) {
    this.options = options;
    String url = options.url.contains("://") ? options.url : "http://" + options.url;
    this.base = url.replaceFirst("(/insert/jsonline)?/*$", "");
    // Wrong flags show before anything is read.
    var _ = request(List.of());
  }

  /** Whether the server has failed, so that it is no use going on to other files. */
  boolean isBroken() {
    return broken;
  }

  private HttpRequest.Builder request(List<String> streamFields) {
    String arguments =
        String.join(
            "&",
            argument("_time_field", options.timeFields),
            argument("_msg_field", options.messageFields),
            argument("_stream_fields", streamFields),
            argument("extra_fields", options.extraFields));
    try {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(base + "/insert/jsonline?" + arguments))
              .header("Content-Type", "application/x-ndjson");
      if (options.tenant != null) {
        request.header("AccountID", Integer.toUnsignedString(options.tenant.accountId()));
        request.header("ProjectID", Integer.toUnsignedString(options.tenant.projectId()));
      }
      for (String header : options.headers) {
        int colon = header.indexOf(':');
        if (colon < 0) {
          throw new StartException("-header must be like 'Name: value'");
        }
        request.header(header.substring(0, colon).strip(), header.substring(colon + 1).strip());
      }
      return request;
    } catch (IllegalArgumentException e) {
      throw new StartException("-url or -header is wrong: " + e.getMessage());
    }
  }

  private static String argument(String name, List<String> items) {
    return name + "=" + URLEncoder.encode(String.join(",", items), UTF_8);
  }

  /** Waits for the batch before, and starts on this one. */
  void send(Batch batch, List<String> streamFields, Tally tally)
      throws IOException, InterruptedException {
    finish();
    HttpRequest request =
        request(streamFields)
            .POST(BodyPublishers.ofByteArray(batch.json().array(), 0, batch.json().length()))
            .build();
    sent = new Sent(request, batch, tally, client.sendAsync(request, BodyHandlers.ofString()));
  }

  /** Waits until the last batch is answered and tallied. */
  void finish() throws IOException, InterruptedException {
    Sent last = sent;
    if (last == null) {
      return;
    }
    sent = null;
    broken = true;
    HttpResponse<String> reply = await(last.reply);
    for (int tries = 1; tries < MAX_TRIES && isBusy(reply); tries++) {
      String seconds =
          reply
              .headers()
              .firstValue("Retry-After")
              .filter(text -> text.matches("\\d\\d?"))
              .orElse("5");
      Thread.sleep(Duration.ofSeconds(Integer.parseInt(seconds)));
      reply = await(client.sendAsync(last.request, BodyHandlers.ofString()));
    }
    tally(reply, last.batch, last.tally);
    broken = false;
  }

  private static boolean isBusy(HttpResponse<String> reply) {
    return reply.statusCode() == 429 || reply.statusCode() == 503;
  }

  private HttpResponse<String> await(CompletableFuture<HttpResponse<String>> reply)
      throws IOException, InterruptedException {
    try {
      return reply.get();
    } catch (ExecutionException e) {
      throw new IOException(
          e.getCause() instanceof ConnectException
              ? "no server answers at " + base + "; start one, or name another with -url"
              : "the connection to " + base + " failed: " + e.getCause(),
          e);
    }
  }

  private void tally(HttpResponse<String> reply, Batch batch, Tally tally) throws IOException {
    if (reply.statusCode() == 200 && reply.body().isEmpty()) {
      tally.keep(batch.rows());
      return;
    }
    JsonNode report = parse(reply.body());
    if (!report.has("accepted")) {
      String text = reply.body().strip().lines().findFirst().orElse("");
      throw new IOException(
          "%s answered %d: %s%s"
              .formatted(
                  base,
                  reply.statusCode(),
                  text.matches("[ -~]{0,500}") ? text : Refusal.excerpt(text),
                  reply.statusCode() == 401 ? "; send them with -header" : ""));
    }
    tally.keep(report.path("accepted").asLong());
    report.path("reasons").forEachEntry((reason, rows) -> tally.count(reason, rows.asLong()));
    for (JsonNode error : report.path("errors")) {
      tally.list(batch.sourceLine(error.path("line").asInt()), error.path("message").asString());
    }
  }

  private static JsonNode parse(String body) {
    try {
      return JsonMapper.shared().readTree(body);
    } catch (JacksonException _) {
      return JsonMapper.shared().missingNode();
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
