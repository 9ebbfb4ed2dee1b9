package dev.cordwood.server.access;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Route;
import dev.cordwood.server.http.Routes;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Keeps the pages of other sites from using this server through a visitor's browser, which can
 * reach addresses that the site cannot, and adds remembered passwords by itself.
 */
final class OtherSites {
  /**
   * No page of the server's own asks here, so an Origin that looks like its own is a rebound name.
   */
  private static final String MCP = "/mcp";

  private static final Pattern PORT = Pattern.compile(":\\d*$");

  /** An address, a name without a dot, or a name that nobody can register. */
  private static final Pattern LOCAL_HOST =
      Pattern.compile("[\\d.]*|\\[.*]|[^.]*|.*\\.(localhost|local|internal)");

  private final List<String> allowedOrigins;
  private final List<String> allowedHosts;

  OtherSites(AccessFlags flags) {
    allowedOrigins = flags.allowedOrigins;
    allowedHosts = flags.allowedHosts;
  }

  /** Returns whether this was only a browser's question about what it may send, now answered. */
  boolean answerPreflight(Exchange exchange) {
    if (!isFromAllowedOrigin(exchange)) {
      return false;
    }
    exchange.setHeader("Access-Control-Allow-Origin", exchange.header("Origin"));
    if (!exchange.method().equals("OPTIONS")) {
      exchange.setHeader("Access-Control-Expose-Headers", "*");
      return false;
    }
    exchange.setHeader("Access-Control-Allow-Methods", "GET, POST");
    exchange
        .setHeader("Access-Control-Allow-Headers", "*, Authorization, X-Scope-OrgID")
        .status(204);
    return true;
  }

  void checkOrigin(Route route, Exchange exchange) {
    if (isFromAllowedOrigin(exchange)) {
      return;
    }
    String site = exchange.header("Sec-Fetch-Site");
    String origin = exchange.header("Origin");
    boolean linkable = exchange.method().equals("GET") || exchange.method().equals("HEAD");
    boolean harmless = route.access() == Access.READ || route.methods().equals(Routes.GET);
    refuseUnless(origin.isEmpty() || !route.path().equals(MCP));
    if (!site.isEmpty()) {
      // A link from elsewhere may show something, since the page that it left cannot see it.
      boolean link = linkable && exchange.header("Sec-Fetch-Dest").equals("document");
      refuseUnless(site.equals("same-origin") || site.equals("none") || (link && harmless));
    } else if (!origin.isEmpty()) {
      refuseUnless(origin.replaceFirst("^https?://", "").equalsIgnoreCase(exchange.header("Host")));
    } else if (linkable && !harmless && exchange.header("User-Agent").startsWith("Mozilla/")) {
      // Over plain HTTP a browser does not say which page asked for an image.
      throw new HttpError(403, "a browser must use POST for " + exchange.path());
    }
  }

  /**
   * A site can point its own name at this server, and then its pages count as the server's own.
   * Only the name gives that away. It needs plain HTTP, on which browsers send no Sec-Fetch-Site.
   */
  void checkHost(Exchange exchange) {
    boolean checked = exchange.isPlainLoopback() || !allowedHosts.isEmpty();
    if (!checked || !exchange.header("Sec-Fetch-Site").isEmpty()) {
      return;
    }
    String host = PORT.matcher(exchange.header("Host")).replaceFirst("").toLowerCase(Locale.ROOT);
    if (!LOCAL_HOST.matcher(host).matches() && !lists(allowedHosts, host)) {
      throw new HttpError(
          403,
          "this server does not answer to the name %s; add it to -http.allowedHosts"
              .formatted(Quoting.quote(host)));
    }
  }

  private boolean isFromAllowedOrigin(Exchange exchange) {
    String origin = exchange.header("Origin");
    // Under CORS a browser keeps remembered credentials from other sites, but not in a WebSocket.
    boolean lent =
        exchange.asksForWebSocket()
            && !(exchange.header("Authorization") + exchange.header("Cookie")).isEmpty();
    return !origin.isEmpty()
        && (lent ? names(allowedOrigins, origin) : lists(allowedOrigins, origin));
  }

  private static boolean lists(List<String> allowed, String name) {
    return allowed.contains("*") || names(allowed, name);
  }

  private static boolean names(List<String> allowed, String name) {
    return allowed.stream().anyMatch(name::equalsIgnoreCase);
  }

  private static void refuseUnless(boolean fine) {
    if (!fine) {
      throw new HttpError(
          403,
          "the request comes from another site's page; -http.allowedOrigins can allow that site");
    }
  }
}
