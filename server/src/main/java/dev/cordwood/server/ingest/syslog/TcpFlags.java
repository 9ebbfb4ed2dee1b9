package dev.cordwood.server.ingest.syslog;

import java.util.List;
import picocli.CommandLine.Option;

/** The flags of the syslog listeners on TCP. */
final class TcpFlags {
  @Option(
      names = "-syslog.listenAddr.tcp",
      description = "The TCP addresses on which to take syslog, such as :514.")
  List<String> addresses = List.of();

  @Option(
      names = "-syslog.tenantID.tcp",
      description = "Each listener's tenant, as AccountID:ProjectID or a name.")
  List<String> tenants = List.of();

  @Option(
      names = "-syslog.compressMethod.tcp",
      description = "Each listener's compression: none, gzip, zstd or deflate.")
  List<String> compressions = List.of();

  @Option(
      names = "-syslog.streamFields.tcp",
      description = "Each listener's stream fields, as a JSON array.")
  List<String> streamFields = List.of();

  @Option(
      names = "-syslog.ignoreFields.tcp",
      description = "The fields that each listener drops, as a JSON array.")
  List<String> ignoredFields = List.of();

  @Option(
      names = "-syslog.decolorizeFields.tcp",
      description = "The fields that each listener rids of colours, as a JSON array.")
  List<String> decolorizedFields = List.of();

  @Option(
      names = "-syslog.extraFields.tcp",
      description = "The fields that each listener adds, as a JSON object.")
  List<String> extraFields = List.of();

  @Option(
      names = "-syslog.useLocalTimestamp.tcp",
      description = "Whether each listener gives a message its time of arrival.")
  List<Boolean> localTimes = List.of();

  @Option(
      names = "-syslog.useRemoteIP.tcp",
      description = "Whether each listener adds the sender's address as remote_ip.")
  List<Boolean> remoteAddresses = List.of();

  ListenerFlags lists() {
    return new ListenerFlags(
        "tcp",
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
