package dev.cordwood.server.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class HeapKeeperTest {
  private static double heapBytes(TestClient server) {
    return server
        .get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("jvm_memory_committed_bytes{area=\"heap\""))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  @Test
  @Timeout(180)
  void anIdleServerGivesMemoryBack() throws Exception {
    List<String> largeHeap = List.of("-XX:+UseG1GC", "-XX:InitialHeapSize=512m", "-Xmx1g");
    try (ServerProcess server = ServerProcess.start(largeHeap)) {
      Logs.store(server, Logs.lines(Logs.ids("a", 1000), Logs.daysAgo(1)));
      assertThat(heapBytes(server)).isGreaterThan(400e6);
      while (heapBytes(server) > 128e6) {
        Thread.sleep(Duration.ofSeconds(3));
      }
      assertThat(Logs.find(server, "*")).hasSize(1000);
    }
  }
}
