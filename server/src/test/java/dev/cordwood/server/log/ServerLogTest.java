package dev.cordwood.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.cli.FlagParser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServerLogTest {
  private static final Instant NOON = Instant.parse("2026-01-05T12:00:00Z");
  private final ByteArrayOutputStream written = new ByteArrayOutputStream();

  private ServerLog log(String... arguments) {
    LogFlags flags = new LogFlags();
    new FlagParser(flags).parse(List.of(arguments));
    return new ServerLog(flags, new PrintStream(written, true, UTF_8));
  }

  @Test
  void aMessageCannotForgeALine() {
    log("-loggerTimezone=Europe/Berlin").write(NOON, Level.WARNING, "here", "é\nb\t\u001b[0m");
    assertThat(written.toString(UTF_8))
        .isEqualTo("2026-01-05T13:00:00.000+01:00\twarn\there\té\\nb  [0m\n");
  }

  @Test
  void jsonFieldsCanBeRenamed() {
    log("-loggerFormat=json", "-loggerJSONFields=ts:time,msg:message")
        .write(NOON, Level.ERROR, "here", "a \"b\"\n");
    assertThat(written.toString(UTF_8))
        .isEqualTo(
            """
            {"time":"2026-01-05T12:00:00.000Z","level":"error","caller":"here","message":"a \\"b\\"\\n"}
            """);
  }

  @Test
  void levelsAndRatesAreLimited() {
    ServerLog log =
        log("-loggerLevel=WARN", "-loggerWarnsPerSecondLimit=1", "-loggerDisableTimestamps");
    assertThat(log.accepts(Level.INFO)).isFalse();
    assertThat(log.accepts(Level.WARNING)).isTrue();
    log.write(NOON, Level.WARNING, "a", "1");
    log.write(NOON, Level.WARNING, "a", "2");
    log.write(NOON, Level.ERROR, "a", "3");
    log.write(NOON.plusSeconds(1), Level.WARNING, "a", "4");
    assertThat(written.toString(UTF_8)).isEqualTo("warn\ta\t1\nerror\ta\t3\nwarn\ta\t4\n");
  }
}
