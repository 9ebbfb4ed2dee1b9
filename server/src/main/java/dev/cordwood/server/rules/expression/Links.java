package dev.cordwood.server.rules.expression;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.net.URLEncoder;

/** The web UI's addresses. */
final class Links {
  private Links() {}

  static String of(Language language, String query, TimeRange range, Tenant tenant) {
    return "#/?query=%s&from=%s&to=%s&tenant=%s%s"
        .formatted(
            URLEncoder.encode(query, UTF_8),
            Rfc3339.format(range.min()),
            Rfc3339.format(range.max() + 1),
            tenant,
            language == Language.LOGQL ? "&language=logql" : "");
  }
}
