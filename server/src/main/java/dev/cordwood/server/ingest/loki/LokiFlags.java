package dev.cordwood.server.ingest.loki;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.ingest.body.SizeLimit;
import picocli.CommandLine.Option;

/** The flags of Loki's push API. */
public final class LokiFlags {
  @Option(
      names = "-loki.maxRequestSize",
      converter = Converters.Size.class,
      description = "The size of the largest Loki push, once decompressed.")
  long requestBytes = SizeLimit.DEFAULT_BYTES;

  @Option(
      names = "-loki.disableMessageParsing",
      description =
          "Keep a Loki line that is a JSON object as the message instead of as fields, as /loki/api/v1/push does anyway.")
  boolean keepsJsonLines;

  @Option(
      names = "-loki.messageFieldsPrefix",
      description = "Put this before the names of the fields that come from a JSON line.")
  String messageFieldsPrefix = "";
}
