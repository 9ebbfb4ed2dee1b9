package dev.cordwood.server.select.about;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class AboutTest {
  @AutoClose private static final TestServer SERVER = TestServer.start();

  @BeforeAll
  static void store() {
    Api.store(
        SERVER,
        "{'_time':'2026-01-05T10:00:00Z','_msg':'disk full','app':'a'}",
        "{'_time':'2026-01-05T11:00:00Z','_msg':'fine','app':'a'}",
        "{'_time':'2026-01-06T10:00:00Z','_msg':'fine','app':'b'}");
    Logs.store(
        SERVER,
        Logs.line("x", Logs.daysAgo(1), "prod"),
        "AccountID",
        "4294967295",
        "ProjectID",
        "2");
    SERVER.restart();
  }

  @Test
  void explainShowsThePlanWithoutRunningIt() {
    JsonNode plan =
        Api.json(
            SERVER,
            "explain",
            "* | filter disk | sort by (app) | limit 2 | fields app",
            "start",
            "2026");
    assertThat(plan.findValuesAsString("step"))
        .hasSize(3)
        .satisfies(steps -> assertThat(steps.getFirst()).contains("_time:", "disk"))
        .satisfies(steps -> assertThat(steps.get(1)).contains("sort", "limit 2"));
    assertThat(plan.get("start").asString()).isEqualTo("2026-01-01T00:00:00Z");
    assertThat(plan.get("fields_read")).hasToString("[\"_time\",\"_msg\",\"app\"]");
    assertThat(Api.json(SERVER, "explain", Api.SILENT).has("scan")).isFalse();
  }

  @Test
  void analyzeTellsWhatEachStepDid() {
    JsonNode run =
        Api.json(SERVER, "explain", "app:in(disk | fields app) | count()", "analyze", "1");
    assertThat(run.findValuesAsString("depth")).containsExactly("1", "1", "0", "0");
    assertThat(run.findValuesAsString("rows")).containsExactly("1", "1", "2", "1");
    assertThat(run.at("/scan/blocks_listed").asInt()).isEqualTo(4);
    assertThat(run.at("/scan/blocks_pruned").asInt()).isEqualTo(2);
  }

  @Test
  void tenantsAreListedOnlyToThoseWhoNameNone() {
    assertThat(Logs.ok(SERVER.post("/select/tenant_ids", "")))
        .isEqualTo(
            "[{\"account_id\":0,\"project_id\":0},{\"account_id\":4294967295,\"project_id\":2}]");
    assertThat(Logs.ok(SERVER.get("/select/tenant_ids?end=2026-01-05T10:00:00Z"))).isEqualTo("[]");
    assertThat(SERVER.get("/select/tenant_ids", "AccountID", "0").statusCode()).isEqualTo(403);
  }

  @Test
  void theBuildNamesTheReleaseThatItFollows() {
    assertThat(Api.parse(Logs.ok(SERVER.get("/select/buildinfo"))).at("/data/version").asString())
        .isEqualTo("v1.50.0");
  }
}
