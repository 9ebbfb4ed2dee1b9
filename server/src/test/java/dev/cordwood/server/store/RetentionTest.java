package dev.cordwood.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RetentionTest {
  private static final String[] OTHER_TENANT = {"X-Scope-OrgID", "team-a"};

  private static String aged(String env, int... ages) {
    return Arrays.stream(ages)
        .mapToObj(age -> Logs.line(env + age, Logs.daysAgo(age), env))
        .collect(Collectors.joining());
  }

  private static void awaitRows(TestServer server, String... ids) {
    TestClient.await(
        "only " + List.of(ids) + " remain", () -> Logs.find(server, "*").equals(List.of(ids)));
  }

  @Test
  void oldDaysLeaveTheDiskEvenIfADropIsInterrupted() throws IOException {
    try (TestServer server = TestServer.start()) {
      Logs.store(server, aged("a", 0, 2, 9));
      server.stop();
      Path oldest = Logs.partFiles(server.dataPath()).getFirst();
      byte[] content = Files.readAllBytes(oldest);
      server.restartWith("-retentionPeriod=5d");
      awaitRows(server, "a0", "a2");
      TestClient.await("the file is gone", () -> !Files.exists(oldest));

      // A crash between the manifest and the deletion leaves this.
      server.stop();
      Files.write(oldest, content);
      server.restartWith();
      assertThat(oldest).doesNotExist();
      assertThat(Logs.find(server, "*")).containsExactly("a0", "a2");
    }
  }

  @Test
  void rowsOutsideTheAcceptedTimesAreNotStored() {
    try (TestServer server = TestServer.start("-maxBackfillAge=4d", "-futureRetention=6d")) {
      Logs.send(server, aged("a", -9, -4, 2, 6));
      assertThat(Logs.find(server, "*")).containsExactly("a-4", "a2");
    }
  }

  @Test
  void filtersKeepStreamsAndTenantsForOtherTimes() {
    try (TestServer server = TestServer.start()) {
      String rows = aged("dev", 0, 5) + aged("prod", 5, 20) + aged("audit", 20, 60);
      Logs.store(server, rows);
      Logs.store(server, rows, OTHER_TENANT);
      server.restartWith(
          "-retentionPeriod=10d",
          "-retentionFilter=@team-a{env=~\"a.*\",env!=\"b\"}:1y,2529331308:1372708788:30d",
          "-retentionFilter={env=\"dev\"}:3d",
          "-retentionFilter={env=\"audit\"}:1");
      awaitRows(server, "audit20", "dev0", "prod5");
      assertThat(Logs.find(server, "*", OTHER_TENANT))
          .containsExactly("audit20", "audit60", "dev0", "dev5", "prod20", "prod5");

      Logs.send(server, aged("dev", 6) + aged("audit", 21));
      assertThat(Logs.find(server, "*")).containsExactly("audit20", "audit21", "dev0", "prod5");
    }
  }

  @Test
  void aSizeLimitDropsTheOldestDaysButNotTheLastTwo() throws IOException {
    try (TestServer server = TestServer.start()) {
      Logs.store(server, aged("a", 1, 2, 3, 4, 5));
      server.stop();
      long total = 0;
      for (Path part : Logs.partFiles(server.dataPath())) {
        total += Files.size(part);
      }
      server.restartWith("-retention.maxDiskSpaceUsageBytes=" + total * 9 / 10);
      awaitRows(server, "a1", "a2", "a3", "a4");
      server.restartWith("-retention.maxDiskSpaceUsageBytes=1");
      awaitRows(server, "a1", "a2");
    }
  }
}
