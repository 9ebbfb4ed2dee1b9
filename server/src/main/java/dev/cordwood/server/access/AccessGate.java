package dev.cordwood.server.access;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Gate;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Route;
import dev.cordwood.server.http.Tenants;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Lets a request through to a route that is not open only if the flags allow it. */
public final class AccessGate implements Gate {
  private final AccessFlags flags;
  private final OtherSites otherSites;
  private final List<Account> fromFlags;
  private final @Nullable AccountFile file;

  /**
   * Reads the file of users.
   *
   * @throws StartException if the flags or the file are wrong
   */
  public AccessGate(AccessFlags flags) {
    if (flags.username.isEmpty() && flags.password.isSet()) {
      throw new StartException("-httpAuth.password protects nothing without -httpAuth.username");
    }
    this.flags = flags;
    otherSites = new OtherSites(flags);
    fromFlags =
        flags.username.isEmpty()
            ? List.of()
            : List.of(
                new Account(
                    flags.username, flags.password, EnumSet.allOf(Access.class), Tenants.ALL));
    file = flags.config == null ? null : new AccountFile(flags.config);
  }

  @Override
  public boolean admit(Route route, Exchange exchange) throws IOException {
    if (flags.withoutInserts && route.access() == Access.WRITE) {
      // Some protocols also have routes outside /insert.
      throw new HttpError(400, "-insert.disable has turned off ingestion");
    }
    refuseIf(flags.withoutInserts, "insert", exchange);
    refuseIf(flags.withoutSelects, "select", exchange);
    if (flags.withoutSelects && route.access() == Access.READ) {
      // Other languages have routes outside /select.
      throw new HttpError(400, "-select.disable has turned off queries");
    }

    if (otherSites.answerPreflight(exchange)) {
      return false;
    }
    if (route.access() == Access.OPEN) {
      return true;
    }
    otherSites.checkOrigin(route, exchange);
    Secret key = flags.keyOf(route.path());
    if (key.isSet()) {
      if (!key.matches(Secret.literal(exchange.arguments().get("authKey")))) {
        throw new HttpError(401, "the argument authKey is missing or wrong");
      }
    } else if (file != null || !fromFlags.isEmpty()) {
      authorize(route.access(), exchange);
    } else {
      otherSites.checkHost(exchange);
    }
    return true;
  }

  private void authorize(Access needed, Exchange exchange) {
    List<Account> accounts = new ArrayList<>(fromFlags);
    if (file != null) {
      accounts.addAll(file.accounts());
    }
    Account account = Credentials.of(exchange).among(accounts);
    if (account == null) {
      // The web UI asks by itself, because the browser's own dialog cannot take a token.
      if (exchange.header("X-Requested-With").isEmpty()) {
        exchange.setHeader("WWW-Authenticate", "Basic realm=\"Cordwood\", charset=\"UTF-8\"");
      }
      throw new HttpError(401, "the credentials are missing or wrong");
    }
    if (!account.rights().contains(needed)) {
      throw new HttpError(
          403, "these credentials lack the right " + needed.name().toLowerCase(Locale.ROOT));
    }
    exchange.confineTo(account.tenants());
    var _ = exchange.tenant();
  }

  private static void refuseIf(boolean disabled, String group, Exchange exchange) {
    if (disabled && exchange.path().startsWith("/" + group + "/")) {
      throw new HttpError(400, "-%s.disable has turned off /%s/*".formatted(group, group));
    }
  }
}
