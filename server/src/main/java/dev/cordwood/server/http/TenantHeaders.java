package dev.cordwood.server.http;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.Converters;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads the tenant from VictoriaLogs's headers and from Loki's. A proxy may pin either kind and
 * pass the other on, so neither wins: they must agree.
 */
final class TenantHeaders {
  private static final String ORGANISATION = "X-Scope-OrgID";

  /** Here VictoriaLogs lets X-Scope-OrgID override zeros, and its clients count on that. */
  private static final String PUSH_THAT_IGNORES_ZEROS = "/insert/loki/api/v1/push";

  private TenantHeaders() {}

  /** Null if the request names none. */
  static @Nullable Tenant read(Exchange exchange) {
    Tenant numbered = numbered(exchange);
    String name = single(exchange, ORGANISATION);
    if (name.isEmpty()) {
      return numbered;
    }
    Tenant named = named(name);
    if (numbered == null
        || numbered.equals(named)
        || (numbered.equals(Tenant.DEFAULT) && exchange.path().equals(PUSH_THAT_IGNORES_ZEROS))) {
      return named;
    }
    throw new HttpError(
        400,
        "the %s header %s means the tenant %s, but AccountID and ProjectID say %s; send only one kind"
            .formatted(ORGANISATION, Quoting.quote(name), named, numbered));
  }

  static boolean hasOrganisation(Exchange exchange) {
    return !single(exchange, ORGANISATION).isEmpty();
  }

  private static Tenant named(String name) {
    try {
      return Converters.tenant(name);
    } catch (TypeConversionException e) {
      throw new HttpError(400, "the " + ORGANISATION + " header is wrong: " + e.getMessage());
    }
  }

  private static @Nullable Tenant numbered(Exchange exchange) {
    String account = single(exchange, "AccountID");
    String project = single(exchange, "ProjectID");
    return (account.isEmpty() && project.isEmpty())
        ? null
        : new Tenant(number("AccountID", account), number("ProjectID", project));
  }

  private static int number(String header, String text) {
    try {
      return text.isEmpty() ? 0 : Integer.parseUnsignedInt(text);
    } catch (NumberFormatException _) {
      throw new HttpError(
          400,
          "the %s header must be a number from 0 to 4294967295, not %s"
              .formatted(header, Quoting.quote(text)));
    }
  }

  /** A proxy may add its line after the client's own. */
  private static String single(Exchange exchange, String header) {
    List<String> values = exchange.headers(header);
    if (values.size() > 1 && Set.copyOf(values).size() > 1) {
      throw new HttpError(400, "the request has several " + header + " headers that differ");
    }
    return values.isEmpty() ? "" : values.getFirst();
  }
}
