package dev.cordwood.server.rules.config;

import static dev.cordwood.query.value.Durations.MINUTE;
import static dev.cordwood.query.value.Durations.SECOND;
import static dev.cordwood.server.rules.RuleText.DEFAULTS;
import static dev.cordwood.server.rules.RuleText.logsQl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.rules.RuleText;
import dev.cordwood.server.rules.expression.Language;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleFilesTest {
  private static final String RECORD = "{record: r, expr: '* | count()'}";

  @TempDir Path folder;

  @Test
  void readsVmalertsAndLokisFiles() throws IOException {
    List<Rule> rules =
        RuleText.read(
            folder,
            """
            groups:
            - name: first
              type: vlogs
              interval: 5m
              eval_delay: 10
              eval_offset: 1m
              concurrency: 2
              headers: ["accountid: 12", "ProjectID: 34", "Other: x"]
              labels: &shared {team: "%{TEAM}", severity: low}
              rules:
              - alert: A
                expr: error | stats count() n
                for: 1h30m
                keep_firing_for: 1d
                labels: {severity: page, code: 007}
            ---
            namespace: loki
            groups:
            - name: second
              query_offset: 1m
              tenant: team-a
              limit: 7
              rules:
              - record: a:b
                expr: sum(rate({app="a"}[1m]))
                labels:
                  <<: [{x: 1, y: 2}, {y: 3, z: 4}]
                  x: own
            ---
            name: bare
            rules: [{alert: B, expr: vector(1)}]
            ---
            """);
    assertThat(rules)
        .extracting(Rule::product)
        .containsExactly(
            "alert A{alertgroup=first, code=007, severity=page, team=db}"
                .replaceAll("=(\\w+)", "=\"$1\""),
            "record a:b{x=\"own\", y=\"2\", z=\"4\"}",
            "alert B{}");
    assertThat(rules)
        .extracting(rule -> rule.group().schedule())
        .containsExactly(
            new Schedule(5 * MINUTE, MINUTE, 10 * SECOND),
            new Schedule(MINUTE, 0, MINUTE),
            new Schedule(MINUTE, 0, 0));
    assertThat(rules)
        .extracting(rule -> rule.group().tenant())
        .containsExactly(new Tenant(12, 34), Converters.tenant("team-a"), Tenant.DEFAULT);
    assertThat(rules).extracting(rule -> rule.group().limit()).containsExactly(100, 7, 100);
    assertThat(rules.getFirst().alerting().pendingFor()).isEqualTo(90 * MINUTE);
    assertThat(rules.getFirst().alerting().keepFiringFor()).isEqualTo(24 * 60 * MINUTE);
  }

  static Stream<Arguments> badFiles() {
    return Stream.of(
        arguments("groups:\n- name: a\n  rules: [\n", 4, "this is not YAML"),
        arguments("group: []", 1, "did you mean groups?"),
        arguments("groups: 5", 1, "groups must be a list"),
        arguments("groups:\n- rules: []", 2, "needs a name"),
        arguments("groups:\n- name: a\n- name: a", 3, "already has a group"),
        arguments("groups:\n- name: a\n  name: b", 3, "comes twice"),
        arguments("groups:\n- &a\n  name: a\n  <<: *a", 2, "or itself"),
        arguments("groups:\n- name: a\n  type: prometheus", 3, "type must be vlogs"),
        arguments("groups:\n- name: a\n  interval: soon", 3, "interval must be a duration"),
        arguments("groups:\n- name: a\n  interval: 5ms", 3, "at least 1s"),
        arguments("groups:\n- name: a\n  eval_offset: 1m", 3, "less than the interval"),
        arguments("groups:\n- name: a\n  limit: -1", 3, "a whole number"),
        arguments("groups:\n- name: a\n  tenant: a|b", 3, "one tenant"),
        arguments(
            "groups:\n- name: a\n  tenant: 1\n  headers: ['AccountID: 2']", 2, "different tenants"),
        arguments(
            "groups:\n- name: a\n  params: {extra_filters: [x]}", 3, "params is not supported"),
        arguments("groups:\n- name: '%{NONE}'", 2, "NONE is not set"),
        arguments("groups:\n- name: a\n  rules:\n  - " + RECORD, 4, "lack \"type: vlogs\""),
        arguments(
            "groups:\n- name: a\n  rules:\n  - {alert: a, expr: '{a=\"b\"}'}",
            4,
            "gives logs, not numbers"),
        arguments(logsQl("{expr: x}"), 5, "either alert or record"),
        arguments(logsQl("{alert: a, record: b, expr: x}"), 5, "either alert or record"),
        arguments(logsQl("{alert: a}"), 5, "needs an expr"),
        arguments(logsQl("{alert: a, expr: {app=x}}"), 5, "put it in quotes"),
        arguments(logsQl("{alert: a, expr: error}"), 5, "needs a stats pipe"),
        arguments(logsQl(RECORD, "{alert: a, expr: '* | stats cuont()'}"), 6, "cuont"),
        arguments(logsQl(RECORD, RECORD), 6, "repeats the one at line 5"),
        arguments(logsQl("{record: a-b, expr: '* | count()'}"), 5, "a metric's name"),
        arguments(logsQl("{record: a, expr: '* | count()', for: 1m}"), 5, "only for alerts"),
        arguments(
            logsQl("{alert: a, expr: '* | count()', labels: {a.b: c}}"), 5, "cannot name a label"),
        arguments(
            logsQl("{alert: a, expr: '* | count()', labels: {a: '{{ query \"x\" }}'}}"),
            5,
            "query"),
        arguments(
            logsQl("{alert: a, expr: '* | count()', annotations: {a: '{{ $lables }}'}}"),
            5,
            "$lables"));
  }

  @ParameterizedTest
  @MethodSource("badFiles")
  void aBadFileIsRefusedWithItsLineAndCause(String text, int line, String cause) {
    assertThatThrownBy(() -> RuleText.read(folder, text))
        .isInstanceOf(RuleFileException.class)
        .hasMessageStartingWith(folder.resolve("rules.yml") + ":" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aDocumentMayBeABareListOfGroups() throws IOException {
    assertThat(RuleText.read(folder, logsQl(RECORD).replace("groups:", "")))
        .extracting(Rule::name)
        .containsExactly("r");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'Authorization: s3cret'",
        "{Authorization: s3cret}",
        "[s3cret]",
        "[Authorization: s3cret]"
      })
  void aBadHeaderIsNotShown(String headers) {
    assertThatThrownBy(() -> RuleText.read(folder, "groups: [{name: a, headers: " + headers + "}]"))
        .isInstanceOf(RuleFileException.class)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void patternsFindFilesOnceAndFoldersMayNameTenants() throws IOException {
    for (String name :
        List.of("7/a.yml", "7/b.txt", "7/.hidden.yml", "7/..data/a.yml", "team/c.yml")) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), logsQl(RECORD));
    }
    List<String> patterns =
        List.of(folder + "/7/**/*.yml", folder + "/*/*.yml", folder + "/*.none");
    Function<String, RuleFiles> read =
        label ->
            RuleFiles.read(
                patterns,
                new Defaults(Language.LOGQL, MINUTE, 0, 1, Map.of(), label, true, true, Map.of()));

    assertThat(read.apply("").rules())
        .extracting(rule -> rule.group().tenant())
        .containsExactly(new Tenant(7, 0), Converters.tenant("team"));
    assertThat(read.apply("").warnings())
        .hasSize(2)
        .last()
        .asString()
        .contains("-rule.tenantLabel");
    assertThat(read.apply("org").rules())
        .extracting(rule -> rule.labels().get("org"))
        .containsExactly("7", "team");
    assertThat(read.apply("org").warnings()).singleElement().asString().contains("no file matches");
    for (String missing : List.of("/none.yml", "/none/*.yml")) {
      assertThatThrownBy(() -> RuleFiles.read(List.of(folder + missing), DEFAULTS))
          .hasMessageContaining("does not exist");
    }
    assertThatThrownBy(() -> RuleFiles.read(List.of(folder.toString()), DEFAULTS))
        .hasMessageContaining("not a file");
    assertThatThrownBy(() -> RuleFiles.read(List.of(folder + "/[a"), DEFAULTS))
        .hasMessageContaining("no path or pattern");
  }
}
