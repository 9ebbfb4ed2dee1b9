package dev.cordwood.server.admin;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import java.util.List;
import java.util.stream.Collectors;

/** What the server says about itself. */
public final class InfoRoutes {
  private InfoRoutes() {}

  public static void addTo(Routes routes, List<FlagParser.Setting> settings) {
    routes.add(
        Access.ADMIN,
        Routes.GET,
        exchange -> exchange.reply(Exchange.TEXT, given(settings)),
        "/flags");
    routes.add(Access.OPEN, Routes.GET, exchange -> exchange.status(204), "/ping");
    routes.add(
        Access.OPEN,
        Routes.GET,
        exchange -> exchange.reply(Exchange.TEXT, "User-agent: *\nDisallow: /\n"),
        "/robots.txt");
  }

  private static String given(List<FlagParser.Setting> settings) {
    return settings.stream()
        .filter(FlagParser.Setting::given)
        .map(flag -> "-" + flag.name() + "=" + Quoting.quote(flag.value()) + "\n")
        .collect(Collectors.joining());
  }
}
