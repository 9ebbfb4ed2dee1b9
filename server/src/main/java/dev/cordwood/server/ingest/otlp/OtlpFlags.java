package dev.cordwood.server.ingest.otlp;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.ingest.body.SizeLimit;
import picocli.CommandLine.Option;

/** The flags of OpenTelemetry's protocol. */
public final class OtlpFlags {
  @Option(
      names = "-opentelemetry.maxRequestSize",
      converter = Converters.Size.class,
      description = "The size of the largest OpenTelemetry request, once decompressed.")
  long requestBytes = SizeLimit.DEFAULT_BYTES;
}
