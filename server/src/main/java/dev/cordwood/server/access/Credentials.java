package dev.cordwood.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.http.Exchange;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request offers.
 *
 * @param username empty for a token
 */
record Credentials(String username, String secret) {
  /** Any scheme but Basic carries a token, which covers Bearer, Splunk and ApiKey. */
  static Credentials of(Exchange exchange) {
    String[] parts = exchange.header("Authorization").trim().split(" +", 2);
    if (parts.length < 2) {
      return new Credentials("", exchange.header("DD-API-KEY"));
    }
    if (!parts[0].equalsIgnoreCase("Basic")) {
      return new Credentials("", parts[1]);
    }
    try {
      String[] pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8).split(":", 2);
      return new Credentials(pair[0], pair.length == 2 ? pair[1] : "");
    } catch (IllegalArgumentException _) {
      return new Credentials("", "");
    }
  }

  /** Compares both parts in full with every account, so that the time tells nothing. */
  @Nullable Account among(List<Account> accounts) {
    Secret offered = Secret.literal(secret);
    byte[] name = username.getBytes(UTF_8);
    Account found = null;
    for (Account account : accounts) {
      boolean sameName = MessageDigest.isEqual(name, account.username().getBytes(UTF_8));
      boolean sameSecret = account.secret().matches(offered);
      found = (sameName && sameSecret) ? account : found;
    }
    return found;
  }

  @Override
  public String toString() {
    return "credentials";
  }
}
