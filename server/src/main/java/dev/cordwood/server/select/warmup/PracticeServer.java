package dev.cordwood.server.select.warmup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.HttpFlags;
import dev.cordwood.server.http.HttpServer;
import dev.cordwood.server.http.Route;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.request.SearchFlags;
import dev.cordwood.server.select.request.Searches;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URLEncoder;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * The query routes on a loopback port of their own, so that practice runs all the code of a request
 * and shows in no metric or list. They answer only a random key that stays in this object.
 */
final class PracticeServer implements AutoCloseable {
  private static final String KEY_HEADER = "Cordwood-Practice-Key";
  private static final String LONGEST_QUERY = "2s";

  private final String key = UUID.randomUUID().toString();
  private final MeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final HttpServer http = new HttpServer(HttpFlags.privateLoopback(), this::admit, meters);
  private final Searches searches;

  PracticeServer(QueryEngine engine, Supplier<Snapshot> snapshots, WarmUp.QueryRoutes queries) {
    searches = new Searches(engine.reading(snapshots), Long.MAX_VALUE, new SearchFlags(), meters);
    Routes routes = new Routes();
    queries.addTo(routes, searches, snapshots);
    http.serve(routes);
  }

  int port() {
    return http.port();
  }

  private boolean admit(Route route, Exchange exchange) {
    if (!Secret.literal(key).matches(Secret.literal(exchange.header(KEY_HEADER)))) {
      throw new HttpError(403, "Cordwood uses this port only to warm itself up");
    }
    return true;
  }

  /** Whether it was answered. One that is too slow or too large has still run the code. */
  boolean ask(String routeAndQuery, Tenant tenant, TimeRange times) throws IOException {
    String[] parts = routeAndQuery.split(" ", 2);
    String form =
        "start=%s&end=%s&timeout=%s&query=%s"
            .formatted(
                Rfc3339.format(times.min()),
                Rfc3339.format(times.max()),
                LONGEST_QUERY,
                URLEncoder.encode(parts[1], UTF_8));
    String request =
        """
        POST /select/logsql/%s HTTP/1.1\r
        Host: 127.0.0.1\r
        Connection: close\r
        %s: %s\r
        AccountID: %s\r
        ProjectID: %s\r
        Content-Type: application/x-www-form-urlencoded\r
        Content-Length: %s\r
        \r
        %s"""
            .formatted(
                parts[0],
                KEY_HEADER,
                key,
                Integer.toUnsignedString(tenant.accountId()),
                Integer.toUnsignedString(tenant.projectId()),
                form.length(),
                form);
    // A real client would give the compiler more work than the server does.
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), port()));
      socket.getOutputStream().write(request.getBytes(UTF_8));
      String status =
          new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), UTF_8);
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
      return status.endsWith("200");
    }
  }

  @Override
  public void close() {
    // It must wait for a running query even if an interrupt has ended the practice.
    boolean interrupted = Thread.interrupted();
    http.close();
    searches.close();
    meters.close();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
