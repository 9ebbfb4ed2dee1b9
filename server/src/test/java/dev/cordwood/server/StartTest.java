package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.cli.StartException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class StartTest {
  private static final String FREE_PORT = "-httpListenAddr=127.0.0.1:0";

  @TempDir Path folder;

  private static String refusal(String... arguments) throws IOException {
    Program program = Program.cordwood(arguments);
    assertThat(program.status()).as(program.output()).isEqualTo(1);
    assertThat(program.output()).startsWith("cordwood: ").hasLineCount(1);
    return program.output();
  }

  private static Map<Path, String> contents(Path root) throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        String text = Files.isRegularFile(file) ? Files.readString(file, ISO_8859_1) : "";
        contents.put(file, Files.getLastModifiedTime(file) + text);
      }
    }
    return contents;
  }

  private static String refusalThatTouchesNothing(Path data) throws IOException {
    Map<Path, String> before = contents(data);
    String line = refusal(FREE_PORT, "-storageDataPath=" + data);
    assertThat(contents(data)).isEqualTo(before);
    return line;
  }

  @Test
  void aTakenPortOrFolderIsRefused() throws IOException {
    try (ServerProcess first = ServerProcess.start()) {
      String address = "127.0.0.1:" + first.port();
      assertThat(refusal("-httpListenAddr=" + address, "-storageDataPath=" + folder.resolve("new")))
          .contains("cannot listen on " + address, "in use");
      assertThat(folder).isEmptyDirectory();
      assertThat(refusalThatTouchesNothing(first.dataPath())).contains("in use by another process");
      assertThat(first.get("/health").body()).isEqualTo("OK");
    }
  }

  @Test
  void aFolderOfVictoriaLogsIsRefused() throws IOException {
    Files.createDirectories(folder.resolve("partitions/20260105/datadb"));
    Files.createFile(folder.resolve("flock.lock"));
    assertThat(refusalThatTouchesNothing(folder)).contains("holds data of VictoriaLogs");
  }

  @Test
  void aFolderOfANewerFormatIsRefused() throws IOException {
    try (TestServer server = TestServer.start()) {
      server.stop();
      for (String name : List.of("manifest", "manifest.copy")) {
        byte[] bytes = Files.readAllBytes(server.dataPath().resolve(name));
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(8, 99);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, 0, 12);
        header.putInt(12, (int) checksum.getValue());
        Files.write(server.dataPath().resolve(name), bytes);
      }
      assertThat(refusalThatTouchesNothing(server.dataPath())).contains("has format 99");
    }
  }

  @Test
  void aFreshVolumeIsFine() throws IOException {
    Files.createDirectory(folder.resolve("lost+found"));
    try (TestServer server = TestServer.start("-storageDataPath=" + folder)) {
      assertThat(server.get("/select/vmui/").body()).contains("<title>Cordwood</title>");
    }
  }

  @Test
  void aMisspeltFlagGetsASuggestion() throws IOException {
    assertThat(refusal("-retentionPeroid=3d"))
        .isEqualTo("cordwood: unknown flag -retentionPeroid; did you mean -retentionPeriod?\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -retentionPeriod=12h | -retentionPeriod must be at least 1d
          -retentionPeriod=soon | -retentionPeriod: expected a duration
          -storage-data-path=x | did you mean -storageDataPath?
          -retentionFilter=dev:3d | expected {env="dev"}:3d
          -retentionFilter={a="b"}:1h | at least 1d
          -retentionFilter={a="b"}or{c="d"}:3d | expected one stream selector
          -retention.maxDiskUsagePercent=80 -retention.maxDiskSpaceUsageBytes=1GB | set only one
          -memory.allowedPercent=0 | from 1 to 100
          -httpListenAddr=9428 | expected host:port
          -tls | TLS needs both
          -tls true | "true" is no command and no flag
          -httpAuth.password=x | without -httpAuth.username
          -metricsAuthKey=file:///no/such/file | /no/such/file does not exist
          -loggerFormat=xml | default or json
          -storageNode=g1/a:9428,b:9428 | a group to every node, or to none
          """)
  void wrongFlagsAreExplainedBeforeAnythingIsTouched(String flags, String message) {
    List<String> all = new ArrayList<>(List.of(FREE_PORT, "-storageDataPath=" + folder));
    all.addAll(List.of(flags.split(" ")));
    assertThatThrownBy(() -> Server.start(all).close())
        .isInstanceOf(StartException.class)
        .hasMessageContaining(message);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void helpAndVersionStartNothing() throws IOException {
    assertThat(Program.cordwood("-help").succeeded())
        .contains("  -retentionPeriod=DURATION\n", "Default: 7d", "Default: 127.0.0.1:9428");
    assertThat(Program.cordwood("-version=true").succeeded()).startsWith("cordwood ");
    assertThat(Program.cordwood("--version").succeeded())
        .matches("cordwood \\d+\\.\\d+\\.\\d+.*\n");
  }

  @Test
  void theEntryClassLoadsOnJava8() throws IOException {
    try (InputStream entry = getClass().getResourceAsStream("/dev/cordwood/Cordwood.class")) {
      assertThat(ByteBuffer.wrap(entry.readAllBytes()).getShort(6)).isEqualTo((short) 52);
    }
  }

  @Test
  @org.junit.jupiter.api.condition.EnabledOnOs(org.junit.jupiter.api.condition.OS.LINUX)
  void itRunsWithoutATemporaryFolderAndLogsOnlyJson() throws IOException {
    try (ServerProcess server =
        ServerProcess.start(
            List.of("-Djava.io.tmpdir=/proc"), "-loggerFormat=json", "-fs.disableMmap")) {
      assertThat(server.post("/insert/jsonline", "{\"_msg\":\"a b c\"}\n".repeat(100)).statusCode())
          .isEqualTo(200);
      assertThat(server.get("/internal/force_flush").statusCode()).isEqualTo(200);
      server.terminate();
      assertThat(server.awaitExit()).isZero();
      assertThat(
              server
                  .log()
                  .lines()
                  .map(line -> JsonMapper.shared().readTree(line).get("msg").asString()))
          .anyMatch(message -> message.startsWith("-fs.disableMmap has no effect"))
          .endsWith("stopped");
    }
  }
}
