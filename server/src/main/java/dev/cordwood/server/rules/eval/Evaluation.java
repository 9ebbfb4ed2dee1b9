package dev.cordwood.server.rules.eval;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.template.TemplateException;
import dev.cordwood.server.rules.config.PrometheusNames;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.expression.Language;
import dev.cordwood.server.rules.expression.Period;
import dev.cordwood.server.rules.expression.RuleExpression;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.text.AlertTemplate;
import dev.cordwood.storage.block.DamagedFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** One rule over one period. It changes nothing, and fails with a QueryException. */
final class Evaluation {
  private static final String ALERT_NAME = "alertname";

  private final Rule rule;
  private final Period period;
  private final PlanRunner runner;
  private final AlertTemplate.External external;
  private final Map<String, List<Sample>> answers = new HashMap<>();

  Evaluation(Rule rule, Period period, PlanRunner runner, AlertTemplate.External external) {
    this.rule = rule;
    this.period = period;
    this.runner = runner;
    this.external = external;
  }

  /** A recording rule's series. */
  List<Sample> series() {
    List<Sample> series =
        samples(rule.expression()).stream()
            .map(
                sample ->
                    new Sample(
                        labelled(sample, rule.labels(), PrometheusNames.METRIC), sample.value()))
            .toList();
    requireDistinct(series.stream().map(Sample::labels).toList());
    return series;
  }

  List<Match> matches(Rule.Alerting alerting) {
    Function<Labels, String> links = rule.expression().links(period, rule.group().tenant());
    List<Match> matches = new ArrayList<>();
    for (Sample sample : samples(rule.expression())) {
      runner.check();
      // Templates may also use a field's own name, as in: index $labels "k8s.pod".
      Map<String, String> visible = new HashMap<>(rule.labels());
      visible.keySet().removeAll(alerting.labels().keySet());
      visible.putAll(sample.labels().asMap());
      visible.putAll(withValidNames(sample));
      Map<String, String> own = new HashMap<>(rule.labels());
      own.putAll(render(alerting.labels(), facts(visible, sample, period.time(), alerting)));
      Labels labels = labelled(sample, own, ALERT_NAME);
      labels.asMap().forEach(visible::putIfAbsent);
      matches.add(
          new Match(
              labels,
              sample.value(),
              links.apply(sample.labels()),
              activeAt ->
                  Labels.of(
                      render(alerting.annotations(), facts(visible, sample, activeAt, alerting)))));
    }
    requireDistinct(matches.stream().map(Match::labels).toList());
    return matches;
  }

  /** Prometheus's ALERTS, with a series for each alert that is pending or firing. */
  static List<Sample> seriesOf(List<Alert> alerts) {
    List<Sample> series = new ArrayList<>();
    for (Alert alert : alerts) {
      if (!alert.isResolved()) {
        Map<String, String> labels = new HashMap<>(alert.labels().asMap());
        labels.put(PrometheusNames.METRIC, "ALERTS");
        labels.put("alertstate", alert.state());
        series.add(new Sample(Labels.of(labels), 1));
      }
    }
    return series;
  }

  private List<Sample> samples(RuleExpression expression) {
    return expression.samples(period, runner, rule.group().limit());
  }

  private Map<String, String> render(
      Map<String, AlertTemplate> templates, AlertTemplate.Facts facts) {
    Map<String, String> texts = new HashMap<>();
    templates.forEach(
        (name, template) -> {
          String text = template.render(facts);
          runner.keep(2L * text.length());
          texts.put(name, text);
        });
    return texts;
  }

  private AlertTemplate.Facts facts(
      Map<String, String> labels, Sample sample, long activeAt, Rule.Alerting alerting) {
    return new AlertTemplate.Facts(
        labels,
        sample.value(),
        rule.expression().text(),
        activeAt,
        alerting.pendingFor(),
        rule.group().schedule().interval(),
        external,
        this::ask);
  }

  /** A template's query, whose failure must not hold back the alert. */
  private List<Sample> ask(String text) {
    try {
      return answers.computeIfAbsent(text, _ -> samples(rule.expression().language().parse(text)));
    } catch (QuerySyntaxException | QueryException | DamagedFileException e) {
      throw new TemplateException(String.valueOf(e.getMessage()));
    }
  }

  /** The rule's labels win. vmalert keeps the series' own under another name, and Loki does not. */
  private Labels labelled(Sample sample, Map<String, String> own, String nameLabel) {
    Map<String, String> labels = withValidNames(sample);
    Map<String, String> imposed = new TreeMap<>(own);
    imposed.put(nameLabel, rule.name());
    imposed.forEach(
        (name, value) -> {
          String replaced = labels.put(name, value);
          if (replaced != null
              && !value.isEmpty()
              && !replaced.equals(value)
              && rule.expression().language() == Language.LOGSQL) {
            labels.putIfAbsent("exported_" + name, replaced);
          }
        });
    return Labels.of(labels);
  }

  private static Map<String, String> withValidNames(Sample sample) {
    Map<String, String> labels = new HashMap<>();
    sample
        .labels()
        .asMap()
        .forEach(
            (field, value) -> {
              if (labels.put(PrometheusNames.of(field), value) != null) {
                throw new QueryException(
                    QueryException.Kind.INVALID,
                    "two fields would be the label " + PrometheusNames.of(field) + "; rename one");
              }
            });
    return labels;
  }

  private static void requireDistinct(List<Labels> all) {
    Set<Labels> seen = new HashSet<>();
    for (Labels labels : all) {
      if (!seen.add(labels)) {
        throw new QueryException(
            QueryException.Kind.INVALID,
            "several series have the labels " + labels + "; keep the labels that tell them apart");
      }
    }
  }
}
