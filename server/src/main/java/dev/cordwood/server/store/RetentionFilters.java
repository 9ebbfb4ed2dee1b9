package dev.cordwood.server.store;

import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.storage.block.RetentionRule;
import dev.cordwood.storage.block.StreamSelector;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads a {@code -retentionFilter}: a tenant, a stream selector or both, then a colon and a time.
 */
final class RetentionFilters {
  /** A name needs its mark, or a mistaken selector would pass for a tenant that has no rows. */
  private static final Pattern RULE =
      Pattern.compile("(?s)(?=[\\d{@])(\\d+:\\d+|@[^:{]+)?(\\{.*})?:([^:}]+)");

  private RetentionFilters() {}

  static RetentionRule parse(String text) {
    Matcher rule = RULE.matcher(text.trim());
    try {
      if (!rule.matches()) {
        throw new TypeConversionException(
            "expected {env=\"dev\"}:3d for streams, 12:0:30d or @name:30d for a tenant, or 12:0{env=\"dev\"}:3d");
      }
      Duration keep = new Converters.Retention().convert(rule.group(3));
      if (keep.toDays() < 1) {
        throw new TypeConversionException("the time must be at least 1d");
      }
      return new RetentionRule(
          rule.group(1) == null ? null : Converters.tenant(rule.group(1).replaceFirst("^@", "")),
          rule.group(2) == null ? StreamSelector.ALL : streams(rule.group(2)),
          keep);
    } catch (TypeConversionException | QuerySyntaxException e) {
      throw new StartException(
          "-retentionFilter="
              + text
              + ": "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  private static StreamSelector streams(String selector) {
    // Any other filter would select more than it says, and so delete more.
    if (LogsQl.parseFilter(selector, 0, ZoneOffset.UTC) instanceof Filter.Streams streams) {
      return ScanScope.streams(streams);
    }
    throw new TypeConversionException("expected one stream selector");
  }
}
