package dev.cordwood.query.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TemplateTest {
  private static void renders(String template, String expected) {
    assertThat(Row.render(template)).as(template).isEqualTo(expected);
  }

  private static void isRefused(String template, String message) {
    assertThatThrownBy(() -> Template.parse(template, Functions.LOGQL))
        .isInstanceOf(TemplateException.class)
        .hasMessageContaining(message);
  }

  private static void fails(String template, String message) {
    Template parsed = Template.parse(template, Functions.LOGQL);
    assertThatThrownBy(() -> parsed.render(new Row()))
        .isInstanceOf(TemplateException.class)
        .hasMessageContaining(message);
  }

  @Test
  void textAndConstants() {
    renders("a {{- .word -}} \n b{{/* note */}}[{{.gone}}]", "aTimberb[]");
    renders(
        "{{-3}} {{0x1f}} {{1e6}} {{2.0}} {{'a'}} {{\"\\x41\\t}}\"}} {{`\\n`}}",
        "-3 31 1e+06 2 97 A\t}} \\n");
  }

  @Test
  void controlStructures() {
    renders("{{if .gone}}a{{else if eq .n \"1\" \"17\"}}b{{else}}c{{end}}", "b");
    renders("{{with .gone}}a{{else with .word}}{{.}}{{$.n}}{{end}}", "Timber17");
    renders(
        "{{range $k, $v := .}}{{$k}};{{end}}{{range 0}}a{{else}}{{.n}}{{end}}", "doc;n;word;17");
    renders(
        "{{range 9}}{{if eq . 1}}{{continue}}{{else if gt . 3}}{{break}}{{end}}{{.}}{{end}}",
        "023");
    renders("{{$a := 1}}{{if true}}{{$a = 2}}{{$a := 3}}{{$a}}{{end}}{{$a}}", "32");
    renders("{{or .gone .word (div 1 0)}} {{and 0 (div 1 0)}} {{not .gone}}", "Timber 0 true");
  }

  @Test
  void printing() {
    renders("{{print 1 2 \"a\" 3}} {{println true nil}}", "1 2a3 true <nil>\n");
    renders(
        "{{printf \"%-8s|%.3s|%q|%05d|%x|%6.2f|%e\" .word .word .word -42 255 2.675 1500.0}}",
        "Timber  |Tim|\"Timber\"|-0042|ff|  2.67|1.500000e+03");
    renders(
        "{{printf \"%d %s\" .n}} {{printf \"\" 1}}", "%!d(string=17) %!s(MISSING) %!(EXTRA int=1)");
    renders(
        "{{html \"<'>\"}} {{js \"<'\"}} {{urlquery \"a *~\"}}", "&lt;&#39;&gt; \\u003C\\' a+%2A~");
  }

  @Test
  void strings() {
    renders(
        "{{.word | replace \"im\" \"a\" | trunc 4 | upper}} {{title \"dry oak_log\"}}",
        "TABE Dry Oak_log");
    renders(
        "{{len \"é\"}} {{slice .word 1 3}} {{substr 2 -1 .word}} {{trunc -2 .word}}",
        "2 im mber er");
    renders(
        "[{{alignRight 3 \"é\"}}] {{trimAll \"Tr\" .word}} {{.gone | default \"-\"}}{{nindent 1 __line__}}",
        "[  é] imbe -\n a\n b");
    renders(
        "{{b64enc \"oak!\"}} {{b64dec \"b2FrIQ\"}} {{urldecode \"a+b%2F\"}} {{bytes \"2KiB\"}}",
        "b2FrIQ== oak! a b/ 2048");
    renders(
        "{{regexReplaceAll \"(i)(m)\" .word \"$2$1\"}} {{regexReplaceAllLiteral \"i\" .word \"$1\"}} {{count \".\" __line__}}",
        "Tmiber T$1mber 2");
  }

  @Test
  void numbersAndJson() {
    renders(
        "{{add .n 1 .word}} {{div .n 5}} {{addf 0.1 0.2}} {{divf 1 3}} {{round 2.567 2}} {{int \"2.5\"}}",
        "18 3 0.3 0.3333333333333333 2.57 2");
    renders(
        "{{fromJson .doc}} {{(fromJson .doc).gone}} {{index (fromJson .doc) \"ids\" 1}} {{fromJson \"{\"}}",
        "map[ids:[4 6 1e+06] k:v none:<nil>] <no value> 6 <no value>");
  }

  @Test
  void times() {
    renders(
        "{{__timestamp__}} {{__timestamp__.UTC.Weekday}} {{__timestamp__.Unix}}",
        "2026-01-05 11:25:01.25 +0000 UTC Monday 1767612301");
    renders(
        "{{date \"Mon Jan _2 3:04:05.000PM Z07:00\" __timestamp__}}",
        "Mon Jan  5 11:25:01.250AM Z");
    renders(
        "{{toDateInZone \"2006-01-02\" \"Europe/Oslo\" \"2026-01-03\"}}",
        "2026-01-03 00:00:00 +0100 CET");
    renders(
        "{{toDate \"02/Jan/2006:15:04:05 -0700\" \"05/Jan/2026:13:25:01.5 +0200\" | unixEpochMillis}}",
        "1767612301500");
    renders(
        "{{(toDate \"2006-01-02\" \"2026-02-30\").IsZero}} {{__timestamp__.Sub (unixToTime \"1767612000\")}} {{duration \"1m30s\"}}",
        "true 5m1.25s 90");
  }

  @Test
  void syntaxErrorsNameTheirCause() {
    isRefused("{{.a | shout}}", "unknown function \"shout\" at character 8");
    isRefused("{{define \"a\"}}{{end}}", "{{define}} is not supported");
    isRefused("{{if .a}}", "no {{end}} for the {{if}}");
    isRefused("{{if .a}}{{$b := 1}}{{end}}{{$b}}", "undefined variable \"$b\"");
    isRefused("{{break}}", "outside {{range}}");
    isRefused("{{.a", "unclosed action");
    isRefused("{{end}}", "unexpected \"end\"");
  }

  @Test
  void failuresNameTheirCause() {
    fails("{{div 1 0}}", "div: division by zero");
    fails("{{upper 1}}", "upper: argument 1 must be a string, not int");
    fails("{{upper}}", "want 1, got 0");
    fails("{{lt .n 1}}", "cannot compare string with int");
    fails("{{count \"(\" .n}}", "invalid regexp `(`");
    fails("{{__timestamp__.Zone}}", "\"Zone\"");
  }

  @Test
  void memoryStackAndTimeAreBounded() {
    isRefused("{{" + "(".repeat(5000) + "}}", "levels of nesting");
    isRefused("{{if 1}}".repeat(5000), "levels of nesting");
    renders("{{.n" + " | trim".repeat(10_000) + "}}", "17");
    fails("{{repeat 9999999999 .word}}", "longer than");
    fails("{{indent 9999 (repeat 9999 \"\\n\")}}", "longer than");
    fails(
        "{{$a := repeat 9999 \"a\"}}{{regexReplaceAll \"a+\" $a (repeat 9999 \"$0\")}}",
        "longer than");
    fails("{{$a := \"a\"}}{{range 99}}{{$a = print $a $a}}{{end}}", "longer than");
    fails("{{printf \"%999999999d\" 1}}", "width or precision");
    fails("{{range 999999}}{{range 999999}}{{end}}{{end}}", "too much work");
    fails(
        "{{$a := repeat 999999 \"a\"}}{{contains (print $a \"b\") (print $a $a)}}",
        "too much work");
    fails("{{fromJson (repeat 400 \"[\")}}", "levels of nesting");
  }

  @Test
  void tellsWhatItReads() {
    Template some =
        Template.parse(
            "{{with .word}}{{.}}{{$.b}}{{else}}{{.c}}{{end}}{{index . \"d.e\"}}", Functions.LOGQL);
    assertThat(some.labelsRead()).containsExactlyInAnyOrder("word", "b", "c", "d.e");
    assertThat(List.of(some.readsLine(), some.readsTime(), some.isPure()))
        .containsExactly(false, false, true);
    Row row = new Row();
    assertThat(some.render(row)).isEqualTo("Timber");
    assertThat(row.wholeReads).isZero();

    Template all =
        Template.parse("{{index . .a}}{{__line__}}{{now.Sub __timestamp__}}", Functions.LOGQL);
    assertThat(all.labelsRead()).isNull();
    assertThat(List.of(all.readsLine(), all.readsTime(), all.isPure()))
        .containsExactly(true, true, false);
  }

  @Test
  void takesVariablesAndMoreFunctions() {
    Functions functions = Functions.LOGQL.with("twice", in -> in.number(0) * 2);
    Template template =
        Template.parse(
            "{{$labels.a}}[{{$labels.b}}] {{twice $value}} {{.Items}}",
            functions,
            List.of("$labels", "$value"));
    assertThat(
            template.render(
                Map.of("Items", List.of(1, "x")),
                Map.of("$labels", Map.of("a", "oak"), "$value", 1.25)))
        .isEqualTo("oak[] 2.5 [1 x]");
    isRefused("{{twice 1}}", "unknown function");
  }
}
