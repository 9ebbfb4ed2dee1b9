package dev.cordwood.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.Writers;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class FullDiskTest {
  private static final Pattern READ_ONLY = Pattern.compile("(?m)^vl_storage_is_read_only\\{.*} 1");

  @TempDir Path mountPoint;

  private static HttpResponse<String> send(TestClient server, String id) {
    return Logs.send(server, Logs.line(id, Logs.daysAgo(0), "prod"));
  }

  private static boolean isReadOnly(TestClient server) {
    return READ_ONLY.matcher(server.get("/metrics").body()).find();
  }

  @Test
  void belowTheLimitWritesAreToldToRetryAndQueriesGoOn() {
    try (TestServer server = TestServer.start()) {
      Logs.ok(send(server, "before"));
      assertThat(isReadOnly(server)).isFalse();
      server.restartWith("-storage.minFreeDiskSpaceBytes=1000000TB");
      HttpResponse<String> refusal = send(server, "refused");
      assertThat(refusal.statusCode()).isIn(429, 503);
      assertThat(refusal.headers().firstValue("Retry-After")).isPresent();
      assertThat(refusal.body()).contains("read-only", "free");
      assertThat(isReadOnly(server)).isTrue();
      assertThat(Logs.find(server, "*")).containsExactly("before");
    }
  }

  @Test
  void writingResumesByItself() throws IOException {
    try (SmallDisk disk = SmallDisk.mountAt(mountPoint);
        TestServer server = TestServer.start(disk.dataFlag())) {
      disk.fill(5_000_000);
      TestClient.await("the server is read-only", () -> isReadOnly(server));
      assertThat(send(server, "refused").statusCode()).isIn(429, 503);
      disk.makeRoom();
      TestClient.await("a write succeeds", () -> send(server, "after").statusCode() == 200);
      assertThat(isReadOnly(server)).isFalse();
      assertThat(Logs.find(server, "*")).containsExactly("after");
    }
  }

  @Test
  void aDiskWithNoByteLeftLosesNothingAndStillServesReads() throws Exception {
    try (SmallDisk disk = SmallDisk.mountAt(mountPoint);
        ServerProcess server =
            ServerProcess.start(
                List.of("-Djava.io.tmpdir=" + disk.root()),
                disk.dataFlag(),
                "-storage.minFreeDiskSpaceBytes=0",
                "-memory.allowedBytes=4MB");
        Writers writers = new Writers()) {
      disk.fill(300_000);
      writers.resume(server).awaitEnd();
      assertThat(writers.acknowledged()).hasSizeBetween(1000, 300_000);
      writers.check(server);

      server.kill();
      disk.fill(0);
      server.restart();
      Writers.checkOnceEach(Logs.find(server, "*"), writers.acknowledged());
      assertThat(send(server, "refused").statusCode()).isIn(429, 503);

      disk.makeRoom();
      TestClient.await("a write succeeds", () -> send(server, "after").statusCode() == 200);
      server.terminate();
      assertThat(server.awaitExit()).isZero();
      server.restart();
      Writers.checkOnceEach(Logs.find(server, "*"), writers.acknowledged());
      assertThat(Logs.find(server, "id:in(refused, after)")).containsExactly("after");
    }
  }

  @Test
  void aShareOfTheDiskDropsTheOldestDays() throws IOException {
    try (SmallDisk disk = SmallDisk.mountAt(mountPoint);
        TestServer server =
            TestServer.start(disk.dataFlag(), "-retention.maxDiskUsagePercent=20")) {
      for (int age = 0; age < 4; age++) {
        Logs.store(server, Logs.line("a" + age, Logs.daysAgo(age), "prod"));
      }
      Logs.ok(server.post("/internal/force_flush", ""));
      assertThat(Logs.find(server, "*")).hasSize(4);
      disk.fill(12_000_000);
      TestClient.await("two days remain", () -> Logs.find(server, "*").equals(List.of("a0", "a1")));
    }
  }
}
