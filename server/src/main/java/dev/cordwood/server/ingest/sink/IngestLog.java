package dev.cordwood.server.ingest.sink;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.server.log.ThrottledWarnings;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.function.Supplier;

/** What ingestion tells the operator. */
public final class IngestLog {
  private static final System.Logger LOG = System.getLogger(IngestLog.class.getName());

  private final ThrottledWarnings warnings = new ThrottledWarnings(LOG);

  IngestLog() {}

  /** Logs at most one warning on each of a few fixed topics in five seconds. */
  public void warn(String topic, Supplier<String> message) {
    warnings.warn(topic, message);
  }

  void refusal(String sender, Refusal refusal) {
    warn(refusal.reason().name(), () -> "refused a row of " + sender + ": " + refusal.message());
  }

  void row(String sender, RowMapping mapping, MappedRow row) {
    StringBuilder text = new StringBuilder(mapping.debug() ? "not storing a debug row" : "row");
    text.append(" of ").append(sender).append(" for tenant ").append(mapping.tenant());
    text.append(": _time=").append(Instant.EPOCH.plusNanos(row.time()));
    text.append(" _stream=").append(row.stream());
    row.forEachField(
        (name, nameFrom, nameTo, value, from, to) ->
            text.append(' ')
                .append(Quoting.quote(Text.of(name, nameFrom, nameTo)))
                .append('=')
                .append(Quoting.quote(Text.of(value, from, to))));
    LOG.log(Level.INFO, text.toString());
  }
}
