package dev.cordwood.server.pages;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the web UI's files. They hold no data, so a page can load and then ask for a token. */
public final class PageRoutes {
  private static final String HOME = "/select/vmui/";
  private static final String RESOURCES = "/dev/cordwood/ui/";
  private static final Pattern ASSET = Pattern.compile("assets/[\\w-]+\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
          + "base-uri 'none'; form-action 'none'; frame-ancestors 'self'; "
          + "require-trusted-types-for 'script'; trusted-types 'none'";

  private PageRoutes() {}

  public static void addTo(Routes routes) {
    routes.add(Access.OPEN, Routes.GET, redirect("select/vmui/"), "/");
    routes.add(Access.OPEN, Routes.GET, redirect("vmui/"), "/select/vmui");
    routes.add(Access.OPEN, Routes.GET, PageRoutes::file, HOME + "*");
  }

  /** The target is relative, because a proxy may put the server under any path. */
  private static Handler redirect(String target) {
    return exchange -> exchange.status(302).setHeader("Location", target);
  }

  private static void file(Exchange exchange) throws IOException {
    String name = exchange.path().substring(HOME.length());
    Matcher asset = ASSET.matcher(name);
    if (name.isEmpty() || name.equals("index.html")) {
      // A browser enforces this policy beside that of -http.header.csp.
      exchange.addHeader("Content-Security-Policy", POLICY);
      send(exchange, "index.html", "text/html; charset=utf-8", "no-cache");
    } else if (asset.matches()) {
      // An asset's name holds a hash of its content.
      send(
          exchange, name, requireNonNull(TYPES.get(asset.group(1))), "max-age=31536000, immutable");
    } else {
      throw missing(name);
    }
  }

  private static void send(Exchange exchange, String name, String type, String caching)
      throws IOException {
    try (InputStream content = PageRoutes.class.getResourceAsStream(RESOURCES + name)) {
      if (content == null) {
        throw missing(name);
      }
      content.transferTo(exchange.setHeader("Cache-Control", caching).stream(type, true));
    }
  }

  private static HttpError missing(String name) {
    return new HttpError(404, "the web UI has no file " + Quoting.quote(name));
  }
}
