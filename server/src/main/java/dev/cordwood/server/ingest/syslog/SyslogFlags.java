package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.tls.ServerTls;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of syslog. */
public final class SyslogFlags {
  @Mixin final TcpFlags tcp = new TcpFlags();
  @Mixin final UdpFlags udp = new UdpFlags();
  @Mixin final UnixFlags unix = new UnixFlags();

  @Option(
      names = "-syslog.timezone",
      description = "The zone of syslog times that name none, such as Europe/Berlin.")
  String zone = "Local";

  @Option(names = "-syslog.tls", description = "Whether each TCP listener for syslog speaks TLS.")
  List<Boolean> tls = List.of();

  @Option(names = "-syslog.tlsCertFile", description = "Each TLS listener's certificates, in PEM.")
  List<String> certificateFiles = List.of();

  @Option(names = "-syslog.tlsKeyFile", description = "Each TLS listener's private key, in PEM.")
  List<String> keyFiles = List.of();

  @Option(names = "-syslog.tlsMinVersion", description = "The least version: TLS12 or TLS13.")
  String minVersion = "TLS13";

  @Option(names = "-syslog.tlsCipherSuites", description = "The suites to allow below TLS 1.3.")
  List<String> cipherSuites = List.of();

  Clock clock() {
    try {
      return zone.equals("Local")
          ? Clock.system(ZoneId.systemDefault())
          : Clock.system(ZoneId.of(zone));
    } catch (DateTimeException _) {
      throw new StartException(
          "-syslog.timezone must be like Europe/Berlin or UTC, not " + Refusal.excerpt(zone));
    }
  }

  @Nullable ServerTls tls(int listener) {
    if (!ListenerFlags.at(tls, listener, false)) {
      return null;
    }
    String certificate = ListenerFlags.at(certificateFiles, listener, "");
    String key = ListenerFlags.at(keyFiles, listener, "");
    if (certificate.isEmpty() || key.isEmpty()) {
      throw new StartException("-syslog.tls needs -syslog.tlsCertFile and -syslog.tlsKeyFile");
    }
    return ServerTls.of(certificate, key, minVersion, cipherSuites);
  }
}
