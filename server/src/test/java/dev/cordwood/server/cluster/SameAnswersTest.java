package dev.cordwood.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import io.micrometer.core.instrument.Counter;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Holds a gateway over three nodes, each with some rows of every stream, equal to one server. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(120)
class SameAnswersTest {
  private static final int ROWS = 30_000;

  @AutoClose private final Servers servers = new Servers();
  private final TestServer single = servers.node();
  private final List<TestServer> nodes =
      List.of(servers.node(), servers.node(), servers.node("-memory.allowedBytes=32MB"));
  private final TestServer gateway = servers.gateway(nodes, "-memory.allowedBytes=32MB");

  @BeforeAll
  void load() {
    Random random = new Random(1);
    StringBuilder lines = new StringBuilder();
    for (int n = 0; n < ROWS; n++) {
      lines.append(
          """
          {"_time":"%s","id":"%d","app":"a%d","_msg":"took %d.%dms for u%d","size":"%d","ip":"10.0.%d.1"%s}
          """
              .formatted(
                  Instant.parse("2026-01-05T10:00:00Z").plusMillis(n * 10L),
                  n,
                  random.nextInt(5),
                  random.nextInt(100),
                  random.nextInt(10),
                  random.nextInt(3000),
                  random.nextInt(1000),
                  random.nextInt(50),
                  switch (random.nextInt(400)) {
                    case 0 -> ",\"odd\":\"*\"";
                    case 1 -> ",\"odd\":\"a \\\"b\\\" \\u0000 | \\\\\"";
                    default -> "";
                  }));
      if (random.nextInt(200) == 0 || n == ROWS - 1) {
        Api.store(single, lines.toString());
        Api.store(gateway, lines.toString());
        lines.setLength(0);
      }
      if (n == ROWS / 2) {
        Logs.ok(gateway.post("/internal/force_flush", ""));
      }
    }
  }

  @Test
  void everyNodeHasItsShare() {
    assertThat(nodes)
        .allSatisfy(node -> assertThat(Api.rows(node, "*")).hasSizeGreaterThan(ROWS / 6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*",
        "* | stats by (app, _time:1m) count() n, sum(size) s, count_uniq(_msg) u, quantile(0.9, size) q, max(ip) m",
        "* | stats by (id, _msg, ip) count() n, uniq_values(app) v",
        "_time:[2026-01-05T10:00:00Z, 2026-01-05T10:01:00Z) | stats rate() r, rate_sum(size) s",
        "nothing | stats count() n, min(size) m",
        "* | extract 'for <user>' | stats by (user) count() n | stats by (n) count() users",
        "* | uniq by (ip) with hits",
        "* | uniq by (id) with hits limit 10 | stats count() n, sum(hits) h",
        "* | field_values ip filter '.4'",
        "* | field_names",
        "* | facets 3 max_values_per_field 100",
        "app:a1 | facets keep_const_fields",
        "* | limit 100 | count()",
        "* | offset 29990 | limit 100 | count()",
        "id:in(size:7 | fields id) | fields id",
        "odd:in(odd:'*' | fields odd) | count()",
        "_stream_id:in(size:1 | format if (app:a1) 'no id' as _stream_id | fields _stream_id) | count()",
        "_stream_id:in(* | fields odd) | count()",
        "odd:in(odd:* | fields odd) | count() n, count() if (ip:in(odd:* | fields ip)) m",
        "size:<5 | join by (size) (* | stats by (size) count() n) | fields id, n",
        "size:1 | union (size:2) | fields id",
        "size:<9 | total_stats by (app) sum(size) t",
        "* | query_stats | fields RowsFound",
        "options(time_offset=1h) _time:<2026-01-05T11:00:01Z | fields _time, id",
        "* | generate_sequence 3",
      })
  void unorderedAnswersAreEqual(String query) {
    assertThat(Api.text(gateway, query).lines().sorted())
        .isNotEmpty()
        .isEqualTo(Api.text(single, query).lines().sorted().toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* | sort by (_time desc)",
        "* | sort by (size, _time) offset 10000 limit 20 rank as r",
        "* | first 2 by (size desc, _time) partition by (app) rank as r | fields id, r",
        "size:<3 | fields app, size, id | sort",
        "* | top 5 by (ip) rank",
        "size:<20 | running_stats by (app) sum(size) t | fields id, t",
        "size:<3 | stream_context before 3 after 2",
        "size:<100 | stream_context after 4 time_window 1s | fields id, _msg",
      })
  void orderedAnswersAreEqual(String query) {
    assertThat(Api.text(gateway, query).lines())
        .isNotEmpty()
        .isEqualTo(Api.text(single, query).lines().toList());
  }

  @Test
  void restrictionsReachTheNodes() {
    String[] terms = {
      "extra_filters", "size:<500", "hidden_fields_filters", "ip,_stream*", "format", "csv"
    };
    String query = "size:3 | stream_context before 2 | sort by (_time, id)";
    assertThat(Api.text(gateway, query, terms))
        .doesNotContain("10.0.")
        .isEqualTo(Api.text(single, query, terms));
    assertThat(Api.text(gateway, "* | sort by (_time)", "format", "csv"))
        .isEqualTo(Api.text(single, "* | sort by (_time)", "format", "csv"));
  }

  @Test
  void bytesMovedGoWithTheGroupsAndNotWithTheRows() {
    double few = bytesMoved("_time:<2026-01-05T10:00:30Z | stats by (app) count(), avg(size)");
    double all = bytesMoved("* | stats by (app) count(), avg(size)");
    assertThat(all).isLessThan(1.2 * few).isLessThan(3000);
    assertThat(bytesMoved("* | stats by (size) count(), avg(size)"))
        .isBetween(3 * all, 3000.0 * 20);
    assertThat(bytesMoved("* | sort by (_time) desc limit 10")).isLessThan(5000);
  }

  private double bytesMoved(String query) {
    DoubleSupplier received =
        () ->
            gateway.meters().find("cordwood.select.remote.received.bytes").counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    double before = received.getAsDouble();
    Api.text(gateway, query);
    return received.getAsDouble() - before;
  }

  @Test
  void theStatusPageAndTheTenantsCoverAllNodes() {
    Logs.store(nodes.getLast(), Logs.line("x", Logs.daysAgo(1), "prod"), "AccountID", "4000000000");
    assertThat(Logs.ok(gateway.get("/select/tenant_ids")))
        .isEqualTo(
            "[{\"account_id\":0,\"project_id\":0},{\"account_id\":4000000000,\"project_id\":0}]");
    JsonNode status = Api.parse(Logs.ok(gateway.get("/select/status")));
    assertThat(status.get("rows_written").asLong()).isEqualTo(ROWS);
    long stored =
        status.at("/disk/days").findValues("rows").stream().mapToLong(JsonNode::asLong).sum();
    assertThat(stored + status.at("/disk/unflushed_rows").asLong()).isEqualTo(ROWS + 1);
  }
}
