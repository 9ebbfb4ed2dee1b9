package dev.cordwood.server.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Routes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetricsTest {
  /** What VictoriaLogs's dashboard and alert rules for one node read, as far as it exists here. */
  private static final String BORROWED =
      """
      flag process_cpu_seconds_total process_resident_memory_bytes process_open_fds process_max_fds
      vm_app_version vm_app_start_timestamp vm_available_cpu_cores vm_available_memory_bytes
      vm_log_messages_total vm_tcplistener_accepts_total vm_tcplistener_conns
      vm_concurrent_insert_capacity vm_concurrent_insert_current vm_concurrent_insert_limit_reached_total
      vl_data_size_bytes vl_free_disk_space_bytes vl_total_disk_space_bytes vl_storage_is_read_only
      vl_http_requests_total vl_http_errors_total vl_http_request_duration_seconds
      vl_rows_ingested_total vl_bytes_ingested_total vl_rows_dropped_total vl_streams_created_total
      vl_too_long_lines_skipped_total vl_insert_processors_count vl_pending_rows
      vl_insert_flush_duration_seconds vl_concurrent_select_capacity vl_concurrent_select_current
      vl_concurrent_select_limit_timeout_total vl_storage_rows vl_storage_parts vl_partitions
      vl_compressed_data_size_bytes vl_uncompressed_data_size_bytes vl_merges_total vl_merge_bytes
      vl_merge_duration_seconds vl_storage_per_query_processed_blocks_bucket jvm_memory_used_bytes
      """;

  private static String page;

  @BeforeAll
  static void scrapeABusyServer() {
    try (TestServer server = TestServer.start("-defaultMsgValue=a \"quote\"\nand a line")) {
      for (int flush = 0; flush < 2; flush++) {
        Logs.store(server, Logs.lines(Logs.ids("a", 10), Logs.daysAgo(1)), "AccountID", "7");
        Logs.ok(server.post("/internal/force_flush", ""));
      }
      Logs.ok(server.post("/internal/force_merge?wait=1", ""));
      Logs.store(server, Logs.lines(Logs.ids("b", 3), Logs.daysAgo(2)));
      Logs.find(server, "*", "AccountID", "7");
      server.get("/select/logsql/query?query=(");
      server.get("/made/up");
      TestClient.await(
          "the error is counted",
          () -> server.get("/metrics").body().contains("errors_total{path=\"*\"} 1"));
      page = server.get("/metrics").body();
    }
  }

  private static Set<String> names() {
    return page.lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split("[{ ]", 2)[0])
        .collect(Collectors.toSet());
  }

  @Test
  void theFiguresAreTrue() {
    assertThat(page.lines())
        .contains(
            "vl_storage_rows{type=\"storage/small\"} 20.0",
            "vl_storage_rows{type=\"storage/inmemory\"} 3.0",
            "vl_storage_parts{type=\"storage/small\"} 1.0",
            "vl_partitions 2.0",
            "vl_merges_total{type=\"storage/inmemory\"} 2.0",
            "vl_merge_bytes_count{type=\"storage/small\"} 1",
            "vl_http_requests_total{path=\"/select/logsql/query\"} 2.0",
            "vl_http_errors_total{path=\"/select/logsql/query\"} 1.0",
            "vl_http_errors_total{path=\"/insert/jsonline\"} 0.0",
            "cordwood_tenant_rows_stored_total{tenant=\"7:0\"} 20.0",
            "cordwood_tenant_rows_stored_total{tenant=\"0:0\"} 3.0",
            "cordwood_tenant_reads_total{tenant=\"7:0\"} 1.0");
    assertThat(page).doesNotContain("/made/up", "NaN").contains("version=\"victoria-logs-");
  }

  @Test
  void theNamesOfVictoriaLogsExist() {
    assertThat(names()).contains(BORROWED.strip().split("\\s+"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "deploy/alerts.yml",
        "deploy/grafana/dashboards/cordwood.json",
        "docs/operations.md"
      })
  void everyMetricNamedElsewhereExists(String file) throws IOException {
    List<String> named =
        Pattern.compile("\\b(vl|vm|cordwood|process|jvm)_[a-z_]+\\b(?!\\*)")
            .matcher(Files.readString(Path.of("..", file)))
            .results()
            .map(java.util.regex.MatchResult::group)
            .toList();
    assertThat(named).isNotEmpty().isSubsetOf(names());
  }

  @Test
  void promtoolParsesThePage(@TempDir Path folder) throws IOException {
    Program.require("promtool");
    File input = Files.writeString(folder.resolve("metrics"), page).toFile();
    Program promtool =
        Program.run(new ProcessBuilder("promtool", "check", "metrics").redirectInput(input));
    // The dashboards of VictoriaLogs need this name.
    assertThat(promtool.output().lines())
        .containsExactly(
            "vl_insert_processors_count non-histogram and non-summary metrics should not have \"_count\" suffix");
  }

  @Test
  void onlySoManyTenantsGetALabel() {
    try (TestServer server = TestServer.start()) {
      server.routes().add(Access.READ, Routes.GET, _ -> {}, "/read");
      for (int account = 0; account < 1010; account++) {
        server.get("/read", "AccountID", Integer.toString(account));
      }
      assertThat(server.get("/metrics").body())
          .contains("cordwood_tenant_reads_total{tenant=\"other\"} 10.0");
    }
  }
}
