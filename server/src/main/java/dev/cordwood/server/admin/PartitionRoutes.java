package dev.cordwood.server.admin;

import dev.cordwood.query.value.Durations;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.storage.Partitions;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageStats;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import tools.jackson.databind.json.JsonMapper;

/** Lists, moves and backs up whole UTC days. */
public final class PartitionRoutes {
  private static final String BASE = "/internal/partition/";

  private final Storage storage;
  private final Duration snapshotAge;

  public PartitionRoutes(Storage storage, Duration snapshotAge) {
    this.storage = storage;
    this.snapshotAge = snapshotAge;
  }

  public void addTo(Routes routes) {
    Partitions days = storage.partitions();
    add(routes, "list", exchange -> reply(exchange, dayNames()));
    add(routes, "attach", exchange -> days.attach(day(exchange)));
    add(routes, "detach", exchange -> days.detach(day(exchange)));
    add(routes, "snapshot/list", exchange -> replyPaths(exchange, days.snapshots()));
    add(
        routes,
        "snapshot/create",
        exchange ->
            replyPaths(exchange, days.createSnapshots(DayNames.chosenBy(exchange.arguments()))));
    add(routes, "snapshot/delete", exchange -> days.deleteSnapshot(snapshot(exchange)));
    add(
        routes,
        "snapshot/delete_stale",
        exchange -> replyPaths(exchange, days.deleteSnapshotsOlderThan(maxAge(exchange))));
  }

  private static void add(Routes routes, String name, Handler handler) {
    Handler explaining =
        exchange -> {
          try {
            handler.handle(exchange);
          } catch (IllegalArgumentException e) {
            throw new HttpError(400, String.valueOf(e.getMessage()));
          }
        };
    routes.add(Access.ADMIN, Routes.GET_OR_POST, explaining, BASE + name);
  }

  private List<String> dayNames() {
    StorageStats stats = storage.stats();
    SortedSet<LocalDate> days = new TreeSet<>(stats.unflushedDays());
    stats.days().forEach(day -> days.add(day.date()));
    return days.stream().map(DayNames::of).toList();
  }

  private static LocalDate day(Exchange exchange) throws IOException {
    return DayNames.parse(exchange.arguments().get("name"));
  }

  private static Path snapshot(Exchange exchange) throws IOException {
    String path = exchange.arguments().get("path");
    if (path.isEmpty()) {
      throw new HttpError(400, "the argument path must name a snapshot");
    }
    return Path.of(path);
  }

  private Duration maxAge(Exchange exchange) throws IOException {
    String text = exchange.arguments().get("max_age");
    long nanos = text.isEmpty() ? snapshotAge.toNanos() : Durations.parse(text);
    if (nanos == Durations.INVALID || nanos <= 0) {
      throw new HttpError(400, "the argument max_age must be a positive duration such as 1d");
    }
    return Duration.ofNanos(nanos);
  }

  private static void replyPaths(Exchange exchange, List<Path> paths) throws IOException {
    reply(exchange, paths.stream().map(path -> path.toAbsolutePath().toString()).toList());
  }

  private static void reply(Exchange exchange, List<String> texts) throws IOException {
    exchange.reply(Exchange.JSON, JsonMapper.shared().writeValueAsBytes(texts));
  }
}
