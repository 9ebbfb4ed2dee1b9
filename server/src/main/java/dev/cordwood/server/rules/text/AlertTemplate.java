package dev.cordwood.server.rules.text;

import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.template.Template;
import dev.cordwood.query.template.TemplateException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The value of an alert's label or annotation. */
public final class AlertTemplate {
  private static final int MOST_CHARACTERS = 16 << 10;
  private static final List<String> VARIABLES =
      List.of(
          "labels",
          "value",
          "expr",
          "activeAt",
          "for",
          "interval",
          "externalLabels",
          "externalURL");

  /**
   * What a template is told of its alert. Times and durations are nanoseconds.
   *
   * @param query runs another query in the rule's language, or throws TemplateException
   */
  public record Facts(
      Map<String, String> labels,
      double value,
      String expr,
      long activeAt,
      long pendingFor,
      long interval,
      External external,
      Function<String, List<Sample>> query) {}

  /** How the outside knows this server. */
  public record External(String url, Map<String, String> labels) {}

  private final Template template;

  private AlertTemplate(Template template) {
    this.template = template;
  }

  /** Throws TemplateException. A label tells alerts apart, so it cannot depend on another query. */
  public static AlertTemplate ofLabel(String text) {
    return new AlertTemplate(Template.parse(text, AlertFunctions.FOR_LABELS, VARIABLES));
  }

  /** Throws TemplateException. */
  public static AlertTemplate ofAnnotation(String text) {
    return new AlertTemplate(Template.parse(text, AlertFunctions.FOR_ANNOTATIONS, VARIABLES));
  }

  /** A template that fails gives its error as the text, since the alert must still go out. */
  public String render(Facts facts) {
    Map<String, Object> variables =
        Map.of(
            "labels", facts.labels(),
            "value", facts.value(),
            "expr", facts.expr(),
            "activeAt", Instant.EPOCH.plusNanos(facts.activeAt()).atZone(ZoneOffset.UTC),
            "for", Duration.ofNanos(facts.pendingFor()),
            "interval", Duration.ofNanos(facts.interval()),
            "externalLabels", facts.external().labels(),
            "externalURL", facts.external().url());
    Map<String, Object> dot = new HashMap<>();
    variables.forEach(
        (name, value) -> dot.put(Character.toUpperCase(name.charAt(0)) + name.substring(1), value));
    try {
      return shortened(
          ScopedValue.where(AlertFunctions.FACTS, facts)
              .call(() -> template.render(dot, variables)));
    } catch (TemplateException e) {
      return shortened("<error expanding template: " + e.getMessage() + ">");
    }
  }

  private static String shortened(String text) {
    return text.length() <= MOST_CHARACTERS
            || text.codePointCount(0, text.length()) <= MOST_CHARACTERS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MOST_CHARACTERS)) + "...";
  }

  @Override
  public String toString() {
    return template.toString();
  }
}
