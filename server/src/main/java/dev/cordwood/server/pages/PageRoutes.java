package dev.cordwood.server.pages;

import static java.util.Objects.requireNonNull;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import java.io.IOException;
import java.io.InputStream;

/** Serves the landing page. */
public final class PageRoutes {
  private PageRoutes() {}

  public static void addTo(Routes routes) {
    routes.add(Access.OPEN, Routes.GET, PageRoutes::landingPage, "/");
  }

  private static void landingPage(Exchange exchange) throws IOException {
    try (InputStream page =
        requireNonNull(PageRoutes.class.getResourceAsStream("/dev/cordwood/ui/index.html"))) {
      page.transferTo(exchange.stream("text/html; charset=utf-8", true));
    }
  }
}
