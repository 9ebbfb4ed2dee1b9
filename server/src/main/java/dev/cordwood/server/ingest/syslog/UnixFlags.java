package dev.cordwood.server.ingest.syslog;

import java.util.List;
import picocli.CommandLine.Option;

/** The flags of the syslog listeners on Unix sockets. */
final class UnixFlags {
  @Option(
      names = "-syslog.listenAddr.unix",
      description = "The paths of Unix stream sockets on which to take syslog.")
  List<String> addresses = List.of();

  @Option(
      names = "-syslog.tenantID.unix",
      description = "Each listener's tenant, as AccountID:ProjectID or a name.")
  List<String> tenants = List.of();

  @Option(
      names = "-syslog.compressMethod.unix",
      description = "Each listener's compression: none, gzip, zstd or deflate.")
  List<String> compressions = List.of();

  @Option(
      names = "-syslog.streamFields.unix",
      description = "Each listener's stream fields, as a JSON array.")
  List<String> streamFields = List.of();

  @Option(
      names = "-syslog.ignoreFields.unix",
      description = "The fields that each listener drops, as a JSON array.")
  List<String> ignoredFields = List.of();

  @Option(
      names = "-syslog.decolorizeFields.unix",
      description = "The fields that each listener rids of colours, as a JSON array.")
  List<String> decolorizedFields = List.of();

  @Option(
      names = "-syslog.extraFields.unix",
      description = "The fields that each listener adds, as a JSON object.")
  List<String> extraFields = List.of();

  @Option(
      names = "-syslog.useLocalTimestamp.unix",
      description = "Whether each listener gives a message its time of arrival.")
  List<Boolean> localTimes = List.of();

  @Option(
      names = "-syslog.useRemoteIP.unix",
      description = "Whether each listener adds the sender's address as remote_ip.")
  List<Boolean> remoteAddresses = List.of();

  ListenerFlags lists() {
    return new ListenerFlags(
        "unix",
        addresses,
        tenants,
        compressions,
        streamFields,
        ignoredFields,
        decolorizedFields,
        extraFields,
        localTimes,
        remoteAddresses);
  }
}
