package dev.cordwood.server.importer;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.ingest.Ports;
import dev.cordwood.server.ingest.Sender;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportTest {
  @AutoClose private static final TestServer SERVER = TestServer.start();

  @TempDir Path folder;

  private final Sender sender = new Sender(SERVER);

  /** The exit status and all that was printed. */
  private String run(String... arguments) throws InterruptedException {
    List<String> all =
        new ArrayList<>(
            List.of("-url=" + SERVER.url("/"), "-tenantID=" + sender.account(), "-timezone=UTC"));
    all.addAll(List.of(arguments));
    ImportCommand command = new ImportCommand();
    new FlagParser(command).parse(all);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(printed, true, UTF_8);
    return command.run(out, out) + " " + printed.toString(UTF_8).replace(folder + "/", "");
  }

  private String file(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content).toString();
  }

  private String file(String name, String content) throws IOException {
    return file(name, content.getBytes(UTF_8));
  }

  @Test
  void eachLineGetsItsOwnTime() throws Exception {
    List<String> lines =
        List.of(
            "2026-01-15T10:00:00Z up",
            "2026-01-15 10:00:01,000 - INFO up",
            "[Thu Jan 15 10:00:02 2026] [notice] up",
            "260115 100003 148 INFO up",
            "Jan 15 10:00:04 host sshd[2026]: up",
            "26/01/15 10:00:05 INFO up",
            "192.0.2.1 - ann [15/Jan/2026:11:00:06 +0100] \"GET / HTTP/1.1\" 200",
            "2026/01/15 10:00:07 [error] 7#7: up",
            "I0115 10:00:08.000000    1 main.go:9] up",
            "level=info ts=2026-01-15T10:00:09Z msg=up",
            "1768471210.000    35 192.0.2.1 TCP_MISS/200",
            "type=LOGIN msg=audit(1768471211.000:24): up",
            "1:M 15 Jan 2026 10:00:12.000 * up",
            "01-15 10:00:13.000  1702  2395 D up",
            "2026-01-15 10:00:14.000 UTC [7] LOG:  up",
            "2026-01-15 10:00:15 -12 degrees in the west",
            "\u001b[2m2026-01-15T10:00:16Z\u001b[0m up",
            "web-1 | \u001b[36m2026-01-15\u00a010:00:17\u001b[0m up",
            "Jan 15, 2026 10:00:18\u202fAM org.example.Main main");
    assertThat(run("-year=2026", "-dateOrder=ymd", file("mixed.log", String.join("\r\n", lines))))
        .isEqualTo("0 mixed.log: 19 rows kept, 0 refused\n");
    assertThat(sender.messages()).isEqualTo(lines);
    assertThat(sender.values("_stream")).containsOnly("{file=\"mixed.log\"}");
    assertThat(sender.values("_time"))
        .isEqualTo(
            IntStream.range(0, lines.size())
                .mapToObj("2026-01-15T10:00:%02dZ"::formatted)
                .toList());
  }

  @Test
  void stackTracesJoinTheirFirstLine() throws Exception {
    List<String> entries =
        List.of(
            "2026-01-15 10:00:00 ERROR java\njava.io.IOException: since 2026-01-01 00:00:00\n\tat a.B.c(B.java:1)\nCaused by: x.Y: z\n\t... 3 more",
            "2026-01-15 10:00:01 ERROR python\nTraceback (most recent call last):\n  File \"a.py\", line 1\nKeyboardInterrupt",
            "a line of its own",
            "panic: go\n\ngoroutine 1 [running]:\nmain.main()\n\t/a.go:5 +0x1d",
            "2026-01-15 10:00:02 ValueError: logged with a time");
    run(file("traces.log", String.join("\n\n", entries)));
    assertThat(sender.messages()).isEqualTo(entries);
    assertThat(sender.values("_time"))
        .map(time -> time.substring(17))
        .containsExactly("00Z", "01Z", "01Z", "01Z", "02Z");
  }

  @Test
  void aPaddedLevelIsNoIndentation() throws Exception {
    List<String> entries =
        List.of(
            "ERROR 2026-01-15 10:00:00 a\n detail",
            " WARN 2026-01-15 10:00:01 b\n\tat a.B.c(B.java:1)",
            " INFO 2026-01-15 10:00:02 c\n  since 2026-01-01 00:00:00");

    run(file("padded.log", String.join("\n", entries)));

    assertThat(sender.messages()).isEqualTo(entries);
    assertThat(sender.values("_time"))
        .map(time -> time.substring(17))
        .containsExactly("00Z", "01Z", "02Z");
  }

  @Test
  void aGuessAtATwoDigitYearIsAnnounced() throws Exception {
    String file = file("a.log", "15/01/26 10:00:00 up");

    assertThat(run(file)).contains("with the year first; see -dateOrder");
    assertThat(run("-dateOrder=dmy", file)).doesNotContain("-dateOrder");
    assertThat(sender.values("_time"))
        .containsExactlyInAnyOrder("2015-01-26T10:00:00Z", "2026-01-15T10:00:00Z");
  }

  @Test
  void jsonAfterABannerIsStillJson() throws Exception {
    String printed =
        run(
            file(
                "a.log",
                "-- Logs begin --\n{\"MESSAGE\":\"a\",\"__REALTIME_TIMESTAMP\":\"1768471200000000\"}\n{\"msg\":\"b\"}"));

    assertThat(printed)
        .startsWith("1 a.log:1: ")
        .contains("2 rows kept, 1 refused", "see -timeField");
    assertThat(sender.messages()).containsExactly("a", "b");
    assertThat(sender.values("_time").getFirst()).isEqualTo("2026-01-15T10:00:00Z");
  }

  @Test
  void readsCompressedFilesAndOtherCharacterSets() throws Exception {
    String text = "2026-01-15 10:00:00 café\n";
    String printed =
        run(
            file("a.log.gz", Sender.gzip(text.getBytes(UTF_16))),
            file("b.log.zst", Zstd.compress(text.getBytes(Charset.forName("windows-1252")))),
            file("empty.log", ""));
    assertThat(printed).startsWith("0 ").endsWith("total: 2 rows kept, 0 refused\n");
    assertThat(sender.messages()).containsExactly(text.strip(), text.strip());
    assertThat(sender.values("file")).containsExactly("a.log", "b.log");
  }

  @Test
  void refusalsNameTheirLinesInTheFile() throws Exception {
    String printed =
        run(
            "-timezone=Asia/Tokyo",
            file(
                "a.json",
                "[\n{\n \"time\": \"2026-01-15 19:00:00\",\n \"message\": \"up\"\n},\n7,\n{\"ts\": \"1901-01-01\"}\n]"));
    assertThat(printed)
        .startsWith("1 a.json:6: expected a JSON object")
        .contains(
            "a.json:7: the time 1900-12-31T15:00:00Z is before",
            "1 row kept, 2 refused",
            "-retentionPeriod=100y");
    assertThat(sender.rows().toString())
        .isEqualTo("[{_msg=up, _stream={}, _time=2026-01-15T10:00:00Z}]");
  }

  @Test
  void anAmbiguousDateStopsTheFileUntilAFlagOrAnEarlierLineSettlesIt() throws Exception {
    String file = file("a.log", "01/02/2026 10:00:00 up");
    assertThat(run(file))
        .startsWith("1 cordwood: a.log: line 1: the date in \"01/02/2026 10:00:00\"")
        .contains("-dateOrder");
    run("-dateOrder=mdy", file);
    run(file("b.log", "31/01/2026 10:00:00 up\n01/02/2026 10:00:00 up"));
    assertThat(sender.values("_time"))
        .containsExactly("2026-01-02T10:00:00Z", "2026-01-31T10:00:00Z", "2026-02-01T10:00:00Z");
  }

  @Test
  void aFileOfManyBatchesArrivesInOrderUpToItsDamage() throws Exception {
    List<String> lines =
        IntStream.range(0, 3000).mapToObj(i -> i + " " + "x".repeat(3000)).toList();
    byte[] packed = Sender.gzip((String.join("\n", lines) + "\n").getBytes(UTF_8));
    assertThat(run(file("a.gz", Arrays.copyOf(packed, packed.length - 4))))
        .startsWith("1 cordwood: a.gz: cannot decompress")
        .contains("3000 rows kept", "the time of this import");
    assertThat(sender.messages()).isEqualTo(lines);
  }

  @Test
  void saysWhatIsWrongBeforeAnythingIsSent() throws Exception {
    String file = file("a.log", "up");
    assertThatThrownBy(() -> run(file, "missing.log")).hasMessageContaining("missing.log");
    assertThatThrownBy(() -> run(folder.toString())).hasMessageContaining("is a folder");
    assertThat(run(file("a.zip", "PK\u0003\u0004"))).contains("only gzip and zstd");
    assertThat(run("-url=127.0.0.1:" + Ports.free(), file))
        .startsWith("1 ")
        .contains("no server answers");
    assertThat(sender.rows()).isEmpty();
  }

  @Test
  void theOutputOfAQueryImportsFromAPipeWithItsStreamsIntact() throws Exception {
    Sender old = new Sender(SERVER);
    old.post(
        "/insert/jsonline?_stream_fields=app,k8s.pod",
        IntStream.range(0, 20)
            .mapToObj(
                i ->
                    "{\"_msg\":\"a\\n%d\",\"app\":\"\\\"é,%d\",\"k8s\":{\"pod\":1.50},\"time\":7,\"message\":\"m\"}"
                        .formatted(i, i % 3))
            .collect(Collectors.joining("\n")));
    String exported = SERVER.get("/select/logsql/query?query=*", "AccountID", old.account()).body();
    Process process =
        ServerProcess.command(
                List.of(),
                List.of("import", "-url=" + SERVER.url(""), "-tenantID=" + sender.account()))
            .redirectInput(Path.of(file("export", exported)).toFile())
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo("stdin: 20 rows kept, 0 refused\n");
    assertThat(process.waitFor()).isZero();
    assertThat(sender.rows()).hasSize(20).containsExactlyInAnyOrderElementsOf(old.rows());
  }
}
