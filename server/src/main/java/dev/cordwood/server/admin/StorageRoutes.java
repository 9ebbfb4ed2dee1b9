package dev.cordwood.server.admin;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.storage.Storage;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.LocalDate;
import java.util.function.Predicate;

/** Flushes and merges on request. */
public final class StorageRoutes {
  private static final Logger LOG = System.getLogger(StorageRoutes.class.getName());

  private final Storage storage;

  public StorageRoutes(Storage storage) {
    this.storage = storage;
  }

  public void addTo(Routes routes) {
    routes.add(Access.ADMIN, Routes.GET_OR_POST, _ -> storage.flush(), "/internal/force_flush");
    routes.add(Access.ADMIN, Routes.GET_OR_POST, this::merge, "/internal/force_merge");
  }

  /** Answers at once, as VictoriaLogs does, unless the argument {@code wait} is set. */
  private void merge(Exchange exchange) throws IOException {
    Predicate<LocalDate> days = DayNames.chosenBy(exchange.arguments());
    if (exchange.arguments().has("wait")) {
      storage.merge(days);
      return;
    }
    Thread.startVirtualThread(
        () -> {
          try {
            storage.merge(days);
          } catch (IOException e) {
            LOG.log(Level.WARNING, "the forced merge failed: " + e.getMessage());
          }
        });
  }
}
