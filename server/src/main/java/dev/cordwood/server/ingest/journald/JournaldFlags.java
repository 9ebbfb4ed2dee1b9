package dev.cordwood.server.ingest.journald;

import dev.cordwood.storage.block.Tenant;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags of journal uploads. */
public final class JournaldFlags {
  @Option(
      names = "-journald.tenantID",
      description = "The tenant of journal entries, as AccountID:ProjectID or a name.")
  Tenant tenant = Tenant.DEFAULT;

  @Option(names = "-journald.timeField", description = "The field with a journal entry's time.")
  String timeField = "__REALTIME_TIMESTAMP";

  @Option(names = "-journald.streamFields", description = "The stream fields of journal entries.")
  List<String> streamFields = List.of("_MACHINE_ID", "_HOSTNAME", "_SYSTEMD_UNIT");

  @Option(
      names = "-journald.ignoreFields",
      description = "The fields to drop from journal entries.")
  List<String> ignoredFields = List.of();

  @Option(
      names = "-journald.includeEntryMetadata",
      description = "Keep the journal's fields that start with two underscores, such as __CURSOR.")
  boolean keepsMetadata;

  @Option(names = "-journald.useRemoteIP", description = "Add the uploader's address as remote_ip.")
  boolean addsRemoteAddress;
}
