package dev.cordwood.server.rules.text;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.gotext.PrometheusDurations;
import dev.cordwood.query.template.Arguments;
import dev.cordwood.query.template.Functions;
import dev.cordwood.query.template.Template;
import dev.cordwood.query.template.TemplateException;
import dev.cordwood.query.template.TemplateFunction;
import dev.cordwood.query.value.Quoting;
import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import tools.jackson.databind.json.JsonMapper;

/** What Prometheus's and vmalert's templates have beyond Loki's. */
final class AlertFunctions {
  /** The alert that this thread renders. */
  static final ScopedValue<AlertTemplate.Facts> FACTS = ScopedValue.newInstance();

  static final Functions FOR_LABELS = new AlertFunctions().table;
  static final Functions FOR_ANNOTATIONS =
      FOR_LABELS.with("query", in -> query(in.expect(1, 1).string(0)));

  private Functions table = Functions.LOGQL;

  private AlertFunctions() {
    addOfNumber("humanize", Humanized::decimal);
    addOfNumber("humanize1024", Humanized::binary);
    addOfNumber("humanizeDuration", Humanized::duration);
    addOfNumber("humanizePercentage", Humanized::percentage);
    addOfNumber("humanizeTimestamp", Humanized::timestamp);
    addOfNumber("toTime", Humanized::time);
    addOfNumber("toDuration", seconds -> Duration.ofNanos((long) (seconds * 1e9)));
    addOfText("parseDuration", text -> nanos(text) / 1e9);
    addOfText("parseDurationTime", text -> Duration.ofNanos(nanos(text)));

    addSpelt("toUpper", 1, "{{ upper .arg0 }}");
    addSpelt("toLower", 1, "{{ lower .arg0 }}");
    addSpelt("htmlEscape", 1, "{{ html .arg0 }}");
    addSpelt("queryEscape", 1, "{{ urlquery .arg0 }}");
    addSpelt("pathEscape", 1, "{{ urlquery .arg0 | replace \"+\" \"%20\" }}");
    addSpelt("reReplaceAll", 3, "{{ regexReplaceAll .arg0 .arg2 .arg1 }}");
    Template count = Template.parse("{{ count .arg0 .arg1 }}", Functions.LOGQL);
    add("match", 2, in -> !count.render(args(in), Map.of()).equals("0"));
    addOfText("safeHtml", text -> text);
    addOfText("jsonEscape", AlertFunctions::json);
    addOfText("quotesEscape", text -> json(text).substring(1, json(text).length() - 1));
    addOfText("crlfEscape", text -> text.replace("\n", "\\n").replace("\r", "\\r"));
    addOfText("stripPort", text -> text.replaceFirst("^(?:\\[([^\\]]*)]|([^:]*)):\\d*$", "$1$2"));
    addOfText(
        "stripDomain",
        text ->
            text.matches("[\\d.]+(:\\d*)?|\\[.*")
                ? text
                : text.replaceFirst("^([^.:]*)\\.[^:]*", "$1"));

    table = table.with("args", AlertFunctions::args);
    add("externalURL", 0, _ -> FACTS.get().external().url());
    add("pathPrefix", 0, _ -> URI.create(FACTS.get().external().url()).getRawPath());
    add("first", 1, in -> first(list(in.get(0))));
    add("value", 1, in -> member(in.get(0), "Value"));
    add("label", 2, in -> label(in.string(0), in.get(1)));
    add(
        "sortByLabel",
        2,
        in ->
            list(in.get(1)).stream()
                .sorted(Comparator.comparing(each -> label(in.string(0), each)))
                .toList());
  }

  private void add(String name, int count, TemplateFunction function) {
    table = table.with(name, in -> function.call(in.expect(count, count)));
  }

  private void addOfText(String name, Function<String, Object> function) {
    add(name, 1, in -> function.apply(in.string(0)));
  }

  /** Labels are text, so text that is a number counts too. */
  private void addOfNumber(String name, DoubleFunction<Object> function) {
    add(
        name,
        1,
        in ->
            function.apply(
                switch (in.get(0)) {
                  case String text -> number(text);
                  case Duration duration -> duration.toNanos() / 1e9;
                  default -> in.number(0);
                }));
  }

  /** A function that Loki has under another name, or with its arguments in another order. */
  private void addSpelt(String name, int count, String body) {
    Template template = Template.parse(body, Functions.LOGQL);
    add(name, count, in -> template.render(args(in), Map.of()));
  }

  private static Map<String, Object> args(Arguments in) {
    Map<String, Object> named = new HashMap<>();
    for (int i = 0; i < in.count(); i++) {
      named.put("arg" + i, in.get(i));
    }
    return named;
  }

  private static double number(String text) {
    Double number = GoNumbers.parseFloat(text);
    if (number == null) {
      throw new TemplateException(Quoting.quote(text) + " is not a number");
    }
    return number;
  }

  private static long nanos(String text) {
    Long nanos = PrometheusDurations.parse(text);
    if (nanos == null) {
      throw new TemplateException(Quoting.quote(text) + " is not a duration");
    }
    return nanos;
  }

  private static String json(String text) {
    return JsonMapper.shared().writeValueAsString(text);
  }

  private static List<?> query(String text) {
    return FACTS.get().query().apply(text).stream()
        .map(sample -> Map.of("Labels", sample.labels().asMap(), "Value", sample.value()))
        .toList();
  }

  private static List<?> list(Object value) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw new TemplateException("expected the result of a query");
  }

  private static Object first(List<?> samples) {
    if (samples.isEmpty()) {
      throw new TemplateException("the query has no result");
    }
    return samples.getFirst();
  }

  private static Object member(Object sample, String name) {
    Object member = sample instanceof Map<?, ?> map ? map.get(name) : null;
    if (member == null) {
      throw new TemplateException("expected one sample of a query");
    }
    return member;
  }

  private static String label(String name, Object sample) {
    return member(sample, "Labels") instanceof Map<?, ?> labels
            && labels.get(name) instanceof String value
        ? value
        : "";
  }
}
