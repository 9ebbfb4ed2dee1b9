package dev.cordwood.server.runtime;

import dev.cordwood.server.http.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.concurrent.CompletableFuture;

/** Readies the libraries that need no flags, on another core, while the flags are parsed. */
public final class Preloader {
  private final CompletableFuture<Void> done;

  private Preloader(CompletableFuture<Void> done) {
    this.done = done;
  }

  public static Preloader start() {
    return new Preloader(
        CompletableFuture.runAsync(
            Preloader::load, task -> Thread.ofPlatform().daemon().name("preload").start(task)));
  }

  private static void load() {
    NativeZstd.load();
    HttpServer.preload();

    PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    meters.counter("preload").increment();
    meters.close();
  }

  /**
   * Keeps two threads from initialising the same classes, which can deadlock. A failure is left for
   * the library's real use to report.
   */
  public void await() {
    done.exceptionally(_ -> null).join();
  }
}
