package dev.cordwood.server.ingest.datadog;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.ingest.body.SizeLimit;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags of the Datadog API. */
public final class DatadogFlags {
  @Option(names = "-datadog.streamFields", description = "The stream fields of Datadog's logs.")
  List<String> streamFields = List.of();

  @Option(names = "-datadog.ignoreFields", description = "The fields to drop from Datadog's logs.")
  List<String> ignoredFields = List.of();

  @Option(
      names = "-datadog.maxRequestSize",
      converter = Converters.Size.class,
      description = "The most that a Datadog request in snappy may expand to. Others are streamed.")
  long requestBytes = SizeLimit.DEFAULT_BYTES;
}
