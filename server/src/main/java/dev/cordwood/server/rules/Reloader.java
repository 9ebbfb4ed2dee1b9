package dev.cordwood.server.rules;

import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.rules.config.RuleFileException;
import dev.cordwood.server.rules.config.RuleFiles;
import dev.cordwood.server.rules.eval.RuleSet;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.Map;

/** Reads the rule files again. While any of them is bad, the old rules go on. */
final class Reloader {
  private static final Logger LOG = System.getLogger(Reloader.class.getName());

  private final RuleSetup setup;
  private final RuleSet rules;
  private Map<Path, String> inForce;
  private volatile String refusal = "";
  private boolean stopped;

  Reloader(RuleSetup setup, RuleSet rules, MeterRegistry meters) {
    this.setup = setup;
    this.rules = rules;
    inForce = setup.files.texts();
    announce(setup.files);
    Gauge.builder("cordwood.rule.last.reload.successful", () -> refusal.isEmpty() ? 1 : 0)
        .description("Whether the rule files could be used when they were last read.")
        .register(meters);
  }

  /** Returns why the files are refused, or nothing. Only news is logged unless someone asked. */
  synchronized String reload(boolean asked) {
    if (stopped) {
      return "the server is stopping";
    }
    try {
      RuleFiles files = setup.readFiles();
      if (asked || !refusal.isEmpty() || !files.texts().equals(inForce)) {
        rules.replace(files.rules());
        inForce = files.texts();
        announce(files);
      }
      refusal = "";
    } catch (RuleFileException e) {
      if (asked || !e.getMessage().equals(refusal)) {
        LOG.log(Level.ERROR, "the old rules stay in force: " + e.getMessage());
      }
      refusal = e.getMessage();
    }
    return refusal;
  }

  void answer(Exchange exchange) throws IOException {
    String reason = reload(true);
    if (!reason.isEmpty()) {
      throw new HttpError(400, "the old rules stay in force: " + reason);
    }
    exchange.reply(Exchange.TEXT, "loaded " + rules.statuses().size() + " rules\n");
  }

  synchronized void stop() {
    stopped = true;
  }

  private void announce(RuleFiles files) {
    files.warnings().forEach(warning -> LOG.log(Level.WARNING, warning));
    if (!setup.flags.notifier.isSet()
        && files.rules().stream().anyMatch(rule -> rule.alerting() != null)) {
      LOG.log(Level.WARNING, "alerts are sent nowhere without -notifier.url");
    }
    LOG.log(Level.INFO, "loaded " + files.describe());
  }
}
