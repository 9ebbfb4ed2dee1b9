package dev.cordwood.server.ingest;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.datadog.DatadogFlags;
import dev.cordwood.server.ingest.elasticsearch.ElasticsearchFlags;
import dev.cordwood.server.ingest.journald.JournaldFlags;
import dev.cordwood.server.ingest.loki.LokiFlags;
import dev.cordwood.server.ingest.otlp.OtlpFlags;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.ingest.splunk.SplunkFlags;
import dev.cordwood.server.ingest.syslog.SyslogFlags;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of ingestion. */
public final class IngestFlags {
  @Option(names = "-defaultMsgValue", description = "The _msg of a row that comes without one.")
  String defaultMessage = "missing _msg field; set _msg_field to the field that has the message";

  @Option(
      names = "-insert.maxLineSizeBytes",
      converter = Converters.Size.class,
      description = "The size of the longest row that is accepted.")
  long lineBytes = IngestLimits.DEFAULT.lineBytes();

  @Option(names = "-insert.maxFieldsPerLine", description = "The most fields that a row may have.")
  int fields = IngestLimits.DEFAULT.fields();

  @Option(names = "-insert.maxNestingDepth", description = "How deep a row's values may be nested.")
  int depth = IngestLimits.DEFAULT.depth();

  @Option(
      names = "-insert.maxSnappySizeBytes",
      converter = Converters.Size.class,
      description = "The most that a snappy body, which cannot be streamed, may expand to.")
  long snappyBytes = SizeLimit.DEFAULT_BYTES;

  @Option(
      names = "-insert.maxQueueDuration",
      description = "How long a request waits for memory before it is answered with 503.")
  Duration patience = Duration.ofMinutes(1);

  @Option(names = "-logIngestedRows", description = "Log every row that is accepted.")
  boolean logsRows;

  @Option(names = "-logNewStreams", description = "Log each stream when it is first seen.")
  boolean logsStreams;

  @Mixin final ElasticsearchFlags elasticsearch = new ElasticsearchFlags();
  @Mixin final LokiFlags loki = new LokiFlags();
  @Mixin final OtlpFlags otlp = new OtlpFlags();
  @Mixin final JournaldFlags journald = new JournaldFlags();
  @Mixin final SyslogFlags syslog = new SyslogFlags();
  @Mixin final DatadogFlags datadog = new DatadogFlags();
  @Mixin final SplunkFlags splunk = new SplunkFlags();

  RowSinks.Settings settings() {
    IngestLimits limits =
        new IngestLimits(
            within("-insert.maxLineSizeBytes", lineBytes, 256 << 20),
            within("-insert.maxFieldsPerLine", fields, 1_000_000),
            within("-insert.maxNestingDepth", depth, 400));
    return new RowSinks.Settings(
        limits, defaultMessage, logsRows, logsStreams, Clock.system(ZoneId.systemDefault()));
  }

  private static int within(String flag, long value, int most) {
    if (value < 1 || value > most) {
      throw new StartException(flag + " must be from 1 to " + most);
    }
    return (int) value;
  }
}
