package dev.cordwood.server.rules;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.rules.config.RuleFiles;
import dev.cordwood.server.rules.send.NotifierFlags;
import dev.cordwood.server.rules.send.RemoteWriteFlags;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which rules to run, and where their results go. Flags that vmalert also has keep its names. */
public final class RuleFlags {
  @Option(
      names = "-rule",
      description =
          "Files of alerting and recording rules, or patterns such as rules/**/*.yml. SIGHUP reads them again.")
  List<String> patterns = List.of();

  @Option(names = "-dryRun", description = "Only check the files of -rule, and exit.")
  boolean dryRun;

  @Option(
      names = "-configCheckInterval",
      description = "How often to look for changes in the files of -rule; 0 for never.")
  Duration checkInterval = Duration.ZERO;

  @Option(
      names = "-evaluationInterval",
      description = "The interval of rule groups that name none.")
  Duration interval = Duration.ofMinutes(1);

  @Option(
      names = "-rule.evalDelay",
      description = "How long rules wait for late logs, unless their group says otherwise.")
  Duration delay = Duration.ofSeconds(30);

  @Option(
      names = "-rule.defaultRuleType",
      description = "The language of rule groups that have no type: vlogs for LogsQL, or logql.")
  String defaultType = "logql";

  @Option(
      names = "-rule.resendDelay",
      description = "How often a firing alert is sent again; 0 for its rule's interval.")
  Duration resendDelay = Duration.ofMinutes(1);

  @Option(
      names = "-rule.resultsLimit",
      description = "The most series of one rule, unless its group has a limit; 0 for no limit.")
  int limit = 10_000;

  @Option(
      names = "-rule.maxCatchUp",
      description =
          "How far back rules make up for evaluations that a stop or a failure has cost them.")
  Duration maxCatchUp = Duration.ofHours(1);

  @Option(
      names = "-rule.maxConcurrentQueries",
      description = "How many rules are evaluated at once, beside -search.maxConcurrentRequests.")
  int concurrency = 4;

  @Option(
      names = "-rule.dataPath",
      description =
          "The folder for the state of rules, in place of rule-state in -storageDataPath.")
  @Nullable Path dataPath;

  @Option(
      names = "-rule.tenantFromFolder",
      description =
          "Take the name of each rule file's folder for its tenant, as Loki's ruler does.")
  boolean tenantFromFolder;

  @Option(
      names = "-rule.tenantLabel",
      description = "A label that gives each alert and recorded series its rule's tenant.")
  String tenantLabel = "";

  @Option(
      names = "-disableAlertgroupLabel",
      description = "Do not give the alerts of LogsQL rules the label alertgroup.")
  boolean withoutGroupLabel;

  @Option(
      names = "-external.url",
      description = "This server's address for a browser, for the links in alerts.")
  String externalUrl = "";

  @Option(
      names = "-external.label",
      description = "Labels for all alerts and recorded series, as NAME=VALUE.")
  List<String> externalLabels = List.of();

  @Mixin final NotifierFlags notifier = new NotifierFlags();
  @Mixin final RemoteWriteFlags remoteWrite = new RemoteWriteFlags();

  /**
   * Checks the flags and reads the files, and starts nothing. Null without {@code -rule}.
   *
   * @throws StartException if either is wrong
   */
  public @Nullable RuleSetup setUp() {
    if (dryRun) {
      throw new StartException("-dryRun works only on the command line");
    }
    if (!patterns.isEmpty()) {
      return new RuleSetup(this);
    }
    if (notifier.isSet() || remoteWrite.isSet()) {
      System.getLogger(RuleFlags.class.getName())
          .log(Level.WARNING, "-notifier.url and -remoteWrite.url have no effect without -rule");
    }
    return null;
  }

  /** The same, for the lines of a report. */
  public List<String> dryRun() {
    if (patterns.isEmpty()) {
      throw new StartException("-dryRun needs -rule");
    }
    RuleFiles files = new RuleSetup(this).files;
    return Stream.concat(
            files.warnings().stream().map(warning -> "warning: " + warning),
            Stream.of("ok: " + files.describe()))
        .toList();
  }
}
