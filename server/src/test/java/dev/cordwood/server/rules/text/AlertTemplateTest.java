package dev.cordwood.server.rules.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.value.Durations;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertTemplateTest {
  private static String render(String text) {
    return AlertTemplate.ofAnnotation(text)
        .render(
            new AlertTemplate.Facts(
                Map.of("app", "{{ $value }}", "size", "2048"),
                1234567,
                "the query",
                1767607200 * Durations.SECOND,
                5 * Durations.MINUTE,
                Durations.MINUTE,
                new AlertTemplate.External("https://logs.example/p", Map.of("dc", "eu")),
                query ->
                    List.of(
                        new Sample(Labels.of(Map.of("q", query)), 2),
                        new Sample(Labels.of(Map.of("q", "a")), 3))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      textBlock =
          """
          {{ $labels.app }}|{{ $labels.none }}|{{ .Labels.size }} => {{ $value }}||2048
          {{ $value }} {{ .Value | printf "%.1f" }} => 1.234567e+06 1234567.0
          {{ $expr }} {{ $for }} {{ $activeAt.Unix }} => the query 5m0s 1767607200
          {{ $externalLabels.dc }} {{ .ExternalURL }} {{ pathPrefix }} => eu https://logs.example/p /p
          {{ humanize $value }} {{ humanize 0 }} {{ humanize -0.0123 }} {{ humanize "NaN" }} => 1.235M 0 -12.3m NaN
          {{ humanize1024 $labels.size }} {{ humanize1024 0.5 }} => 2ki 0.5
          {{ humanizeDuration $value }}, {{ humanizeDuration 3600 }}, {{ humanizeDuration -61 }} => 14d 6h 56m 7s, 1h 0m 0s, -1m 1s
          {{ humanizeDuration 1.5 }} {{ humanizeDuration 0.012 }} {{ humanizeDuration 0 }} => 1.5s 12ms 0s
          {{ humanizePercentage 0.123456 }} => 12.35%
          {{ humanizeTimestamp 1767607200.5 }} => 2026-01-05 10:00:00.5 +0000 UTC
          {{ (toTime 0).Year }} {{ toDuration 90 }} {{ parseDuration "1d" }} => 1970 1m30s 86400
          {{ reReplaceAll "(a+)b" "<$1>" "xaab" | toUpper }} {{ match "^a" "ab" }} {{ match "^b" "ab" }} => X<AA> true false
          {{ stripPort "h.x:80" }} {{ stripPort "[::1]:80" }} {{ stripDomain "h.x.y:80" }} {{ stripDomain "1.2.3.4" }} => h.x ::1 h:80 1.2.3.4
          {{ queryEscape "a b&" }} {{ pathEscape "a b+" }} {{ htmlEscape "<" }} {{ jsonEscape `a"` }} => a+b%26 a%20b%2B &lt; "a\\""
          {{ query "z" | first | label "q" }} {{ query "z" | sortByLabel "q" | first | value }} => z 3
          {{ range query "z" }}{{ .Labels.q }}={{ .Value }};{{ end }} => z=2;a=3;
          """)
  void rendersAsPrometheusDoes(String template, String expected) {
    assertThat(render(template)).isEqualTo(expected);
  }

  @Test
  void aFailureBecomesTheTextAndLongTextIsCut() {
    assertThat(render("{{ humanize $labels.app }}"))
        .startsWith("<error expanding template: ")
        .contains("is not a number");
    assertThat(render("{{ repeat 100000 \"x\" }}")).hasSize((16 << 10) + 3);
  }
}
