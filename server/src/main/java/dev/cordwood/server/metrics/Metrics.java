package dev.cordwood.server.metrics;

import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.Subscription;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@code /metrics}. The meters that only read are made at the first scrape, for a fast
 * start.
 */
public final class Metrics implements AutoCloseable {
  private final PrometheusMeterRegistry registry;
  private final Meters meters;

  private final List<Runnable> atFirstScrape = new ArrayList<>();
  private @Nullable Subscription writes;
  private @Nullable JvmGcMetrics collections;

  public Metrics(PrometheusMeterRegistry registry, List<FlagParser.Setting> settings) {
    this.registry = registry;
    meters = new Meters(registry);
    atFirstScrape.add(() -> ProcessMeters.register(meters, settings));
  }

  /** Adds the meters of a storage, which must stay open until this is closed. */
  public synchronized Metrics with(Storage storage, Path folder, TenantMeters tenants) {
    atFirstScrape.add(() -> StorageMeters.register(storage, folder, meters));
    StorageMeters.observeWork(storage, registry);
    writes = storage.subscribe(tenants::stored);
    writes.history().close();
    return this;
  }

  public void addTo(Routes routes) {
    routes.add(Access.ADMIN, Routes.GET, this::scrape, "/metrics");
  }

  private void scrape(Exchange exchange) throws IOException {
    addMetersOnce();
    // Prometheus's library drops "_created" from a counter's name, but dashboards read this one.
    String page = registry.scrape().replace("vl_streams_total", "vl_streams_created_total");
    exchange.reply("text/plain; version=0.0.4; charset=utf-8", page);
  }

  private synchronized void addMetersOnce() {
    if (collections == null) {
      atFirstScrape.forEach(Runnable::run);
      new JvmMemoryMetrics().bindTo(registry);
      new JvmThreadMetrics().bindTo(registry);
      collections = new JvmGcMetrics();
      collections.bindTo(registry);
    }
  }

  @Override
  public synchronized void close() {
    if (writes != null) {
      writes.close();
    }
    if (collections != null) {
      collections.close();
    }
  }
}
