package dev.cordwood.server.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Folders;
import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.Writers;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import tools.jackson.databind.json.JsonMapper;

@Timeout(300)
class BackupTest {
  private static final String API = "/internal/partition/";

  @AutoClose private final TestServer server = TestServer.start("-memory.allowedBytes=2MB");

  private static String name(int daysAgo) {
    return DayNames.of(LocalDate.ofInstant(Logs.daysAgo(daysAgo), ZoneOffset.UTC));
  }

  private static List<String> list(TestServer target, String call, String... arguments) {
    return List.of(
        JsonMapper.shared()
            .readValue(Logs.ok(target.postForm(API + call, arguments)), String[].class));
  }

  @Test
  void aBackupUnderLiveIngestionRestoresEveryAcknowledgedRow() throws Exception {
    try (Writers writers = new Writers().resume(server);
        TestServer restored = TestServer.start()) {
      writers.awaitMore(10_000);
      Set<String> before = writers.acknowledged();
      List<String> snapshots = list(server, "snapshot/create");
      writers.awaitMore(5000);
      Logs.ok(server.post("/internal/force_merge?wait=1", ""));

      assertThat(snapshots).hasSize(2).isEqualTo(list(server, "snapshot/list"));
      for (String snapshot : snapshots) {
        String day = Path.of(snapshot).getFileName().toString().substring(0, 8);
        Folders.copy(Path.of(snapshot), restored.dataPath().resolve("partitions").resolve(day));
        Logs.ok(server.postForm(API + "snapshot/delete", "path", snapshot));
        Logs.ok(restored.postForm(API + "attach", "name", day));
      }
      assertThat(list(server, "snapshot/list")).isEmpty();
      Writers.checkOnceEach(Logs.find(restored, "*"), before);
      restored.restart();
      Writers.checkOnceEach(Logs.find(restored, "*"), before);
      writers.pause();
      writers.check(server);
    }
  }

  @Test
  void aDetachedDayComesBack() {
    Logs.store(
        server, Logs.line("a", Logs.daysAgo(5), "prod") + Logs.line("b", Logs.daysAgo(2), "prod"));
    assertThat(list(server, "list")).containsExactly(name(5), name(2));
    Logs.ok(server.get(API + "detach?name=" + name(5)));
    assertThat(list(server, "list")).containsExactly(name(2));
    assertThat(Logs.find(server, "*")).containsExactly("b");
    Logs.store(server, Logs.line("c", Logs.daysAgo(5), "prod"));
    Logs.ok(server.get(API + "attach?name=" + name(5)));
    assertThat(Logs.find(server, "*")).containsExactly("a", "b", "c");
  }

  @Test
  void snapshotsAreChosenByPrefixAndDeletedByAge() {
    Logs.store(
        server, Logs.line("a", Logs.daysAgo(5), "prod") + Logs.line("b", Logs.daysAgo(2), "prod"));
    assertThat(list(server, "snapshot/create", "partition_prefix", "1999")).isEmpty();
    List<String> made = list(server, "snapshot/create", "partition_prefix", name(2));
    assertThat(made).singleElement().asString().contains(name(2));
    assertThat(list(server, "snapshot/delete_stale")).isEmpty();
    TestClient.await(
        "it is stale", () -> list(server, "snapshot/delete_stale", "max_age", "1ms").equals(made));
    assertThat(Path.of(made.getFirst())).doesNotExist();
  }

  @Test
  void wrongRequestsChangeNothing() {
    Logs.store(server, Logs.line("a", Logs.daysAgo(2), "prod"));
    String snapshots = Path.of(list(server, "snapshot/create").getFirst()).getParent().toString();
    for (String call :
        List.of(
            "attach",
            "attach?name=../parts",
            "attach?name=" + name(2),
            "detach?name=20261340",
            "detach?name=19990101",
            "snapshot/create?partition_prefix=x",
            "snapshot/delete",
            "snapshot/delete?path=%00",
            "snapshot/delete?path=/",
            "snapshot/delete?path=" + snapshots,
            "snapshot/delete?path=" + snapshots + "/../parts",
            "snapshot/delete_stale?max_age=x")) {
      assertThat(server.get(API + call).statusCode()).as(call).isEqualTo(400);
    }
    assertThat(list(server, "snapshot/list")).hasSize(1);
    assertThat(Logs.find(server, "*")).containsExactly("a");
  }
}
