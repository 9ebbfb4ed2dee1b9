package dev.cordwood.server.rules;

import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.rules.config.Defaults;
import dev.cordwood.server.rules.config.PrometheusNames;
import dev.cordwood.server.rules.config.RuleFileException;
import dev.cordwood.server.rules.config.RuleFiles;
import dev.cordwood.server.rules.expression.Language;
import dev.cordwood.server.rules.send.Target;
import dev.cordwood.server.rules.text.AlertTemplate;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules' flags and files, checked before the server touches its folder. */
public final class RuleSetup {
  final RuleFlags flags;
  final AlertTemplate.External external;
  final List<Target> notifiers;
  final @Nullable Target remoteWrite;
  final RuleFiles files;
  private final Defaults defaults;

  RuleSetup(RuleFlags flags) {
    this.flags = flags;
    Language language = Language.ofType(flags.defaultType);
    if (language == null) {
      throw new StartException(
          "-rule.defaultRuleType must be vlogs or logql, not " + Quoting.quote(flags.defaultType));
    }
    require(flags.interval.toSeconds() >= 1, "-evaluationInterval must be at least 1s");
    require(
        Stream.of(flags.interval, flags.delay, flags.resendDelay, flags.maxCatchUp)
            .allMatch(each -> each.toDays() <= 3650),
        "the durations in the flags for rules can be at most 10y");
    require(flags.limit >= 0, "-rule.resultsLimit cannot be negative");
    require(flags.concurrency >= 1, "-rule.maxConcurrentQueries must be at least 1");
    require(
        flags.tenantLabel.isEmpty() || PrometheusNames.isValid(flags.tenantLabel),
        "-rule.tenantLabel must be a label's name, of letters, digits and _");
    external =
        new AlertTemplate.External(
            externalUrl(flags.externalUrl), externalLabels(flags.externalLabels));
    defaults =
        new Defaults(
            language,
            flags.interval.toMillis() * Durations.MILLISECOND,
            flags.delay.toNanos(),
            flags.limit == 0 ? Integer.MAX_VALUE : flags.limit,
            external.labels(),
            flags.tenantLabel,
            flags.tenantFromFolder,
            !flags.withoutGroupLabel,
            System.getenv());
    notifiers = flags.notifier.targets();
    remoteWrite = flags.remoteWrite.target();
    try {
      files = readFiles();
    } catch (RuleFileException e) {
      throw new StartException(e.getMessage());
    }
  }

  RuleFiles readFiles() {
    return RuleFiles.read(flags.patterns, defaults);
  }

  private static String externalUrl(String text) {
    try {
      if (text.isEmpty()
          || (text.matches("https?://[^?#]+") && new URI(text).getRawAuthority() != null)) {
        return text.replaceFirst("/+$", "");
      }
    } catch (URISyntaxException _) {
      // The message below says more.
    }
    throw new StartException(
        "-external.url must be like https://logs.example.com, not " + Quoting.quote(text));
  }

  private static Map<String, String> externalLabels(List<String> pairs) {
    Map<String, String> labels = new TreeMap<>();
    for (String pair : pairs) {
      String[] parts = pair.split("=", 2);
      require(
          parts.length == 2 && PrometheusNames.isValid(parts[0]),
          "-external.label must be NAME=VALUE with a name of letters, digits and _, not "
              + Quoting.quote(pair));
      labels.put(parts[0], parts[1]);
    }
    return labels;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new StartException(message);
    }
  }
}
