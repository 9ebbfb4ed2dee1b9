package dev.cordwood.server.ingest.splunk;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags of the Splunk collector. */
public final class SplunkFlags {
  @Option(
      names = "-splunk.tenantID",
      description = "The tenant of Splunk events, as AccountID:ProjectID or a name.")
  Tenant tenant = Tenant.DEFAULT;

  @Option(names = "-splunk.timeField", description = "The field with a Splunk event's time.")
  String timeField = "time";

  @Option(names = "-splunk.msgField", description = "The first of these fields is the message.")
  List<String> messageFields = List.of("event", "event.log", "event.line", "event.message");

  @Option(names = "-splunk.streamFields", description = "The stream fields of Splunk events.")
  List<String> streamFields = List.of("host", "source", "sourcetype");

  @Option(names = "-splunk.ignoreFields", description = "The fields to drop from Splunk events.")
  List<String> ignoredFields = List.of();

  @Option(names = "-splunk.preserveJSONKeys", description = "The objects to keep as JSON text.")
  List<String> preservedKeys = List.of();

  @Option(
      names = "-splunk.maxRequestSize",
      converter = Converters.Size.class,
      description = "The most that a Splunk request in snappy may expand to. Others are streamed.")
  long requestBytes = SizeLimit.DEFAULT_BYTES;
}
