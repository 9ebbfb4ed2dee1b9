package dev.cordwood.server.ingest.syslog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.Program;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.ingest.Ports;
import dev.cordwood.server.ingest.Sender;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SyslogTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @TempDir Path folder;

  private final int port = Ports.free();
  private final String tcp = "-syslog.listenAddr.tcp=127.0.0.1:" + port;

  private static Sender tenant(TestServer server, int account) {
    return new Sender(server, new Tenant(account, 0));
  }

  private static void send(int port, byte[] bytes) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      socket.getOutputStream().write(bytes);
    }
  }

  @Test
  void takesWhatDevicesReallySend() throws IOException {
    try (TestServer server = TestServer.start(tcp, "-syslog.timezone=Asia/Tokyo")) {
      String header = "<14>1 2026-01-05T10:00:00Z h app 1 - ";
      send(
          port,
          (header
                  + "[e@1 k=\n"
                  + header
                  + "- \u00ef\u00bb\u00bfmarked\r\n"
                  + "<14>1 2026-01\n"
                  + "<14>Mar  7 09:00:00.250 2001:db8::1 app: caf\u00e9\n"
                  + "<14>1 12345 h app 1 - - odd time\n")
              .getBytes(ISO_8859_1));
      List<Map<String, String>> rows = tenant(server, 0).awaitRows(5);
      assertThat(rows)
          .map(row -> row.get("_msg"))
          .containsExactly("[e@1 k=", "marked", "1 2026-01", "café", "odd time");
      assertThat(rows.get(3).get("_time")).endsWith("-03-07T00:00:00.25Z");
      assertThat(rows.get(3))
          .containsEntry("hostname", "2001:db8::1")
          .doesNotContainKey("timestamp");
      assertThat(rows.get(4)).containsEntry("timestamp", "12345");
    }
  }

  @Test
  void eachListenerHasItsOwnFlags() throws IOException {
    int second = Ports.free();
    try (TestServer server =
        TestServer.start(
            tcp,
            "-syslog.listenAddr.tcp=127.0.0.1:" + second,
            "-syslog.tenantID.tcp=1,2",
            "-syslog.compressMethod.tcp=none,gzip",
            "-syslog.useLocalTimestamp.tcp=false,true",
            "-syslog.useRemoteIP.tcp",
            "-syslog.streamFields.tcp=[\"site\",\"hostname\"]",
            "-syslog.ignoreFields.tcp=[\"f*\",\"p*\",\"severity\",\"level\",\"msg_id\"]",
            "-syslog.decolorizeFields.tcp=[\"_msg\"]",
            "-syslog.extraFields.tcp={\"site\":\"north\"}")) {
      byte[] message = "<14>1 2026-01-05T10:00:00Z h app 1 - - \u001b[1mup\n".getBytes(UTF_8);
      send(port, message);
      send(second, Sender.gzip(message));
      assertThat(tenant(server, 1).awaitRows(1))
          .containsExactly(
              Map.of(
                  "_time", "2026-01-05T10:00:00Z",
                  "_stream", "{hostname=\"h\",site=\"north\"}",
                  "_msg", "up",
                  "hostname", "h",
                  "app_name", "app",
                  "site", "north",
                  "remote_ip", "127.0.0.1"));
      assertThat(tenant(server, 2).awaitRows(1).getFirst())
          .containsEntry("timestamp", "2026-01-05T10:00:00Z")
          .doesNotContainEntry("_time", "2026-01-05T10:00:00Z");
    }
  }

  @Test
  void stoppingKeepsWhatHasArrived() throws IOException {
    try (TestServer server = TestServer.start(tcp);
        Socket socket = new Socket(LOOPBACK, port)) {
      socket.getOutputStream().write("<14>first\n".getBytes(UTF_8));
      tenant(server, 0).awaitRows(1);
      socket.getOutputStream().write("<14>second\n<14>unfinish".getBytes(UTF_8));
      server.restart();
      assertThat(tenant(server, 0).messages()).containsExactly("first", "second", "unfinish");
    }
  }

  @Test
  void aWrongFlagOrATakenPortStopsTheStartWithTheReason() throws IOException {
    assertThatThrownBy(() -> TestServer.start(tcp, "-syslog.streamFields.tcp=hostname"))
        .hasMessageStartingWith("-syslog.streamFields.tcp must be a JSON array");
    assertThatThrownBy(() -> TestServer.start(tcp, "-syslog.tls"))
        .hasMessageContaining("-syslog.tlsCertFile");
    try (ServerSocket _ = new ServerSocket(port, 1, LOOPBACK)) {
      assertThatThrownBy(() -> TestServer.start(tcp))
          .hasMessageContaining("cannot listen for syslog on tcp");
    }
  }

  @Test
  void loggerDeliversOverEveryTransport() throws IOException {
    Path socket = folder.resolve("log");
    try (TestServer server =
        TestServer.start(
            tcp, "-syslog.listenAddr.udp=127.0.0.1:" + port, "-syslog.listenAddr.unix=" + socket)) {
      String network = "-n 127.0.0.1 -P " + port;
      List<String> ways =
          List.of(
              network + " --udp --rfc5424",
              network + " --udp --rfc3164",
              network + " --tcp --rfc5424 --octet-count",
              network + " --tcp --rfc3164",
              "--tcp --socket " + socket);
      for (String way : ways) {
        List<String> command = new ArrayList<>(List.of("logger", "-t", "shop", "-p", "local3.err"));
        command.addAll(List.of(way.split(" ")));
        command.addAll(List.of("--", "sent with " + way));
        Program.outside(command.toArray(String[]::new)).succeeded();
      }
      assertThat(tenant(server, 0).awaitRows(ways.size()))
          .map(
              row ->
                  row.get("app_name")
                      + " "
                      + row.get("facility_keyword")
                      + " "
                      + row.get("level")
                      + " "
                      + row.get("_msg"))
          .containsExactlyInAnyOrderElementsOf(
              ways.stream().map(way -> "shop local3 error sent with " + way).toList());
    }
    assertThat(socket).doesNotExist();
  }

  @Test
  void opensslDeliversOverTls() throws IOException {
    String certificate = folder.resolve("cert.pem").toString();
    String key = folder.resolve("key.pem").toString();
    Program.outside(
            "openssl",
            "req",
            "-x509",
            "-nodes",
            "-subj",
            "/CN=test",
            "-newkey",
            "rsa:2048",
            "-keyout",
            key,
            "-out",
            certificate)
        .succeeded();
    try (TestServer server =
        TestServer.start(
            tcp,
            "-syslog.tls",
            "-syslog.tlsCertFile=" + certificate,
            "-syslog.tlsKeyFile=" + key)) {
      send(port, "<14>in the clear\n".getBytes(UTF_8));
      Path message = Files.writeString(folder.resolve("message"), "10 <14>secret");
      Process client =
          new ProcessBuilder(
                  "openssl",
                  "s_client",
                  "-quiet",
                  "-verify_return_error",
                  "-CAfile",
                  certificate,
                  "-connect",
                  "127.0.0.1:" + port)
              .redirectInput(message.toFile())
              .start();
      try {
        assertThat(tenant(server, 0).awaitRows(1))
            .map(row -> row.get("_msg"))
            .containsExactly("secret");
      } finally {
        client.destroyForcibly();
      }
    }
  }

  @Test
  void rsyslogForwardsAFileWithNothingMissing() throws IOException {
    Program.require("rsyslogd");
    List<String> lines =
        IntStream.range(0, 5000).mapToObj(i -> "order " + i + " for [café]").toList();
    Path log = Files.write(folder.resolve("shop.log"), lines);
    Path config =
        Files.writeString(
            folder.resolve("rsyslog.conf"),
            """
            global(workDirectory="%s")
            module(load="imfile")
            input(type="imfile" file="%s" tag="shop")
            action(type="omfwd" target="127.0.0.1" port="%d" protocol="tcp"
                   tcp_framing="octet-counted" template="RSYSLOG_SyslogProtocol23Format")
            """
                .formatted(folder, log, port));
    try (TestServer server = TestServer.start(tcp)) {
      Process rsyslog =
          new ProcessBuilder("rsyslogd", "-n", "-iNONE", "-f", config.toString())
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("output").toFile())
              .start();
      try {
        Sender stored = tenant(server, 0);
        TestServer.await(
            "the last line is stored", () -> stored.messages().contains(lines.getLast()));
        assertThat(stored.rows())
            .filteredOn(row -> "shop".equals(row.get("app_name")))
            .map(row -> row.get("_msg"))
            .isEqualTo(lines);
      } finally {
        rsyslog.destroyForcibly().onExit().join();
      }
    }
  }
}
