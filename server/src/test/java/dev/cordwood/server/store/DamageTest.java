package dev.cordwood.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestServer;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class DamageTest {
  private static final String EVERYTHING = "/select/logsql/query?query=*";

  @AutoClose private final TestServer server = TestServer.start();

  private Program check(String... more) throws IOException {
    Stream<String> start = Stream.of("check", "-storageDataPath=" + server.dataPath());
    return Program.cordwood(Stream.concat(start, Stream.of(more)).toArray(String[]::new));
  }

  private static byte[] flipped(byte[] sound, int bit) {
    byte[] bytes = sound.clone();
    bytes[bit / 8] ^= (byte) (1 << (bit % 8));
    return bytes;
  }

  @Test
  void damageGivesTheSameAnswerOrAnErrorThatNamesTheFile() throws IOException {
    Logs.store(server, Logs.lines(Logs.ids("a", 40), Logs.daysAgo(3)));
    server.restart();
    String answer = Logs.ok(server.get(EVERYTHING));
    server.stop();
    Path part = Logs.partFiles(server.dataPath()).getFirst();
    Random random = new Random(5);
    int noticed = 0;
    for (Path file : List.of(part, server.dataPath().resolve("manifest"))) {
      byte[] sound = Files.readAllBytes(file);
      for (int trial = 0; trial < 20; trial++) {
        int bit = random.nextInt(sound.length * 8);
        Files.write(file, trial % 4 == 0 ? Arrays.copyOf(sound, bit / 8) : flipped(sound, bit));
        server.restart();
        HttpResponse<String> reply = server.get(EVERYTHING);
        if (reply.statusCode() == 200) {
          assertThat(reply.body()).isEqualTo(answer);
        } else {
          assertThat(reply.body()).contains(file.getFileName().toString());
          noticed++;
        }
        server.stop();
      }
      Files.write(file, sound);
    }
    assertThat(noticed).isGreaterThan(5);
  }

  @Test
  void theOperatorHearsOfDamageThatFailsAQuery() throws IOException {
    try (ServerProcess process = ServerProcess.start()) {
      Logs.store(process, Logs.line("a", Logs.daysAgo(1), "prod"));
      Logs.ok(process.post("/internal/force_flush", ""));
      process.kill();
      Path part = Logs.partFiles(process.dataPath()).getFirst();
      Files.write(part, new byte[0]);
      process.restart();

      assertThat(process.get(EVERYTHING).statusCode()).isEqualTo(500);
      assertThat(process.log()).contains(part + " is damaged");
      assertThat(process.get("/metrics").body())
          .contains("vm_log_messages_total{level=\"error\"} 1.0");
    }
  }

  @Test
  void workGoesOnBesideADamagedPartAndRepairSavesTheRest() throws IOException {
    Logs.store(server, Logs.lines(Logs.ids("old", 30_000), Logs.daysAgo(3)));
    assertThat(check().output()).contains("in use by another process");
    server.stop();
    assertThat(check().succeeded()).contains("is sound: 30000 rows in 1 part.");
    Path part = Logs.partFiles(server.dataPath()).getFirst();
    byte[] sound = Files.readAllBytes(part);
    Files.write(part, flipped(sound, 500 * 8));

    server.restart();
    for (String id : List.of("new0", "new1")) {
      Logs.store(server, Logs.line(id, Logs.daysAgo(1), "prod"));
      Logs.ok(server.post("/internal/force_flush", ""));
    }
    Logs.ok(server.post("/internal/force_merge?wait=1", ""));
    assertThat(Logs.partFiles(server.dataPath())).hasSize(2);
    assertThat(server.get(EVERYTHING + "%7Cstats%20count_uniq(id,_msg,_time,env)").body())
        .contains(part.getFileName().toString());
    List<String> partial =
        Logs.ok(server.get(EVERYTHING + "&allow_partial_response=1")).lines().toList();
    assertThat(partial)
        .hasSize(21_810 + 1)
        .last()
        .asString()
        .contains("partial_response", part.getFileName().toString());
    assertThat(Logs.find(server, "_time:2d")).containsExactly("new0", "new1");
    server.stop();

    Program found = check();
    assertThat(found.status()).isEqualTo(2);
    assertThat(found.output()).contains(part.toString(), "lost: 8192 of its 30000 rows", "-repair");
    assertThat(check("--repair").succeeded())
        .contains("Repaired 1 damaged file, and saved 21810 rows.");
    assertThat(check().succeeded()).contains("is sound: 21810 rows");
    server.restart();
    assertThat(Logs.ok(server.get(EVERYTHING))).hasLineCount(21_810);
  }
}
