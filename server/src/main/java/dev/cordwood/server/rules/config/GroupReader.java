package dev.cordwood.server.rules.config;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.gotext.PrometheusDurations;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.template.TemplateException;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.rules.expression.Language;
import dev.cordwood.server.rules.expression.RuleExpression;
import dev.cordwood.server.rules.text.AlertTemplate;
import dev.cordwood.storage.block.Tenant;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** Reads one group of a rule file. */
final class GroupReader {
  private static final List<String> DELAY_KEYS =
      List.of("eval_delay", "query_offset", "evaluation_delay");
  private static final List<String> GROUP_KEYS =
      List.of(
          "name",
          "type",
          "interval",
          "eval_delay",
          "query_offset",
          "evaluation_delay",
          "eval_offset",
          "limit",
          "tenant",
          "headers",
          "labels",
          "rules",
          "params",
          "notifier_headers",
          "concurrency",
          "eval_alignment",
          "debug");
  private static final List<String> ALERT_KEYS = List.of("for", "keep_firing_for", "annotations");
  private static final List<String> RULE_KEYS =
      List.of(
          "alert",
          "record",
          "expr",
          "for",
          "keep_firing_for",
          "labels",
          "annotations",
          "debug",
          "update_entries_limit");
  private static final Pattern METRIC_NAME = Pattern.compile("[a-zA-Z_:][\\w:]*");
  private static final long LONGEST = 10 * Durations.YEAR;

  private final Yaml yaml;
  private final Map<String, Yaml> keys;
  private final Defaults defaults;
  private final Language language;
  private final String tenantName;
  final Group group;

  GroupReader(Path file, Yaml yaml, Defaults defaults) {
    this.yaml = yaml;
    this.defaults = defaults;
    keys = yaml.members(GROUP_KEYS);
    Yaml name = keys.get("name");
    if (name == null || name.text().isBlank()) {
      throw yaml.refuse("the group needs a name");
    }
    refuse("params", "put the filters in each expr");
    refuse("notifier_headers", "use -notifier.headers");
    language = language();
    tenantName = tenantName(file);
    group =
        new Group(
            file.toString(),
            name.text(),
            tenant(tenantName, keys.getOrDefault("tenant", yaml)),
            schedule(),
            limit());
  }

  List<Rule> rules() {
    Yaml rules = keys.get("rules");
    return rules == null ? List.of() : rules.items().stream().map(this::rule).toList();
  }

  /** To ignore these would change what is counted, or who is told. */
  private void refuse(String key, String advice) {
    Yaml value = keys.get(key);
    if (value != null) {
      throw value.refuse(key + " is not supported; " + advice);
    }
  }

  private Language language() {
    Yaml type = keys.get("type");
    if (type == null) {
      return defaults.language();
    }
    Language named = Language.ofType(type.text());
    if (named == null) {
      throw type.expected("vlogs for LogsQL or logql for LogQL");
    }
    return named;
  }

  private Schedule schedule() {
    long interval = duration(keys.get("interval"), 0);
    if (interval != 0 && interval < Durations.SECOND) {
      throw requireNonNull(keys.get("interval")).expected("at least 1s");
    }
    interval = interval == 0 ? defaults.interval() : interval;
    long offset = duration(keys.get("eval_offset"), 0);
    if (offset >= interval) {
      throw requireNonNull(keys.get("eval_offset")).expected("less than the interval");
    }
    List<String> delays = DELAY_KEYS.stream().filter(keys::containsKey).toList();
    if (delays.size() > 1) {
      throw yaml.refuse(String.join(" and ", delays) + " mean the same; keep one");
    }
    return new Schedule(
        interval,
        offset,
        delays.isEmpty() ? defaults.delay() : duration(keys.get(delays.getFirst()), 0));
  }

  private int limit() {
    Yaml limit = keys.get("limit");
    if (limit != null && !limit.text().matches("\\d{1,9}")) {
      throw limit.expected("a whole number");
    }
    int given = limit == null ? 0 : Integer.parseInt(limit.text());
    return given == 0 ? defaults.limit() : given;
  }

  private String tenantName(Path file) {
    List<String> names = new ArrayList<>();
    if (defaults.tenantFromFolder()) {
      names.add(
          String.valueOf(
              requireNonNull(file.toAbsolutePath().normalize().getParent()).getFileName()));
    }
    Yaml tenant = keys.get("tenant");
    if (tenant != null) {
      names.add(tenant.text());
    }
    Yaml headers = keys.get("headers");
    if (headers != null) {
      names.addAll(tenantsIn(headers));
    }
    if (names.stream().map(name -> tenant(name, tenant != null ? tenant : yaml)).distinct().count()
        > 1) {
      throw yaml.refuse("the group has different tenants: " + String.join(" and ", names));
    }
    return names.isEmpty() ? Tenant.DEFAULT.toString() : names.getFirst();
  }

  /** Other headers were for the way to the database, and there is none. */
  private static List<String> tenantsIn(Yaml headers) {
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Yaml header : headers.items()) {
      String[] parts = header.text().split(":", 2);
      if (parts.length < 2) {
        throw header.refuse("a header must be like \"AccountID: 12\"");
      }
      values.put(parts[0].strip(), parts[1].strip());
    }
    List<String> names = new ArrayList<>();
    if (values.containsKey("X-Scope-OrgID")) {
      names.add(values.getOrDefault("X-Scope-OrgID", ""));
    }
    if (values.containsKey("AccountID") || values.containsKey("ProjectID")) {
      names.add(
          values.getOrDefault("AccountID", "0") + ":" + values.getOrDefault("ProjectID", "0"));
    }
    return names;
  }

  private static Tenant tenant(String name, Yaml place) {
    try {
      return Converters.tenant(name);
    } catch (TypeConversionException e) {
      throw place.refuse(String.valueOf(e.getMessage()));
    }
  }

  private Rule rule(Yaml rule) {
    Map<String, Yaml> own = rule.members(RULE_KEYS);
    boolean alerts = own.containsKey("alert");
    Yaml name = own.get(alerts ? "alert" : "record");
    if (name == null || name.text().isBlank() || (alerts && own.containsKey("record"))) {
      throw rule.refuse("a rule needs a name in either alert or record");
    }
    Yaml expr = own.get("expr");
    if (expr == null) {
      throw rule.refuse("the rule needs an expr");
    }
    Map<String, Yaml> written = named(keys.get("labels"));
    written.putAll(named(own.get("labels")));
    SortedMap<String, String> labels = new TreeMap<>(defaults.labels());
    written.forEach((label, value) -> labels.put(label, value.text()));
    Map<String, String> fixed = fixedLabels(alerts);
    labels.putAll(fixed);
    written.keySet().removeAll(fixed.keySet());
    if (!alerts) {
      checkRecording(name, own);
      return new Rule(group, rule.line(), name.text(), expression(expr), labels, null);
    }
    Rule.Alerting alerting =
        new Rule.Alerting(
            duration(own.get("for"), 0),
            duration(own.get("keep_firing_for"), 0),
            templates(written, AlertTemplate::ofLabel),
            templates(named(own.get("annotations")), AlertTemplate::ofAnnotation));
    return new Rule(group, rule.line(), name.text(), expression(expr), labels, alerting);
  }

  private Map<String, String> fixedLabels(boolean alerts) {
    Map<String, String> labels = new HashMap<>();
    if (!defaults.tenantLabel().isEmpty()) {
      labels.put(defaults.tenantLabel(), tenantName);
    }
    if (alerts && language == Language.LOGSQL && defaults.labelsGroups()) {
      labels.put("alertgroup", group.name());
    }
    return labels;
  }

  private static void checkRecording(Yaml name, Map<String, Yaml> own) {
    if (!METRIC_NAME.matcher(name.text()).matches()) {
      throw name.expected("a metric's name, of letters, digits, _ and :");
    }
    for (String key : ALERT_KEYS) {
      Yaml value = own.get(key);
      if (value != null) {
        throw value.refuse(key + " is only for alerts");
      }
    }
  }

  private RuleExpression expression(Yaml expr) {
    try {
      return language.parse(expr.text().strip());
    } catch (QuerySyntaxException | QueryException e) {
      Language other = language == Language.LOGQL ? Language.LOGSQL : Language.LOGQL;
      String hint =
          parses(other, expr.text()) ? "does the group lack \"type: " + other.type + "\"? " : "";
      throw expr.refuse(
          "%scannot use expr as %s: %s"
              .formatted(hint, language == Language.LOGQL ? "LogQL" : "LogsQL", e.getMessage()));
    }
  }

  private static boolean parses(Language language, String text) {
    try {
      var _ = language.parse(text);
      return true;
    } catch (QuerySyntaxException | QueryException _) {
      return false;
    }
  }

  private static Map<String, Yaml> named(@Nullable Yaml values) {
    Map<String, Yaml> members = values == null ? new LinkedHashMap<>() : values.members();
    members.forEach(
        (name, value) -> {
          if (!PrometheusNames.isValid(name)) {
            throw value.refuse(
                Quoting.quote(name)
                    + " cannot name a label or annotation; use letters, digits and _");
          }
        });
    return members;
  }

  private static Map<String, AlertTemplate> templates(
      Map<String, Yaml> texts, Function<String, AlertTemplate> parser) {
    Map<String, AlertTemplate> templates = new TreeMap<>();
    texts.forEach(
        (name, text) -> {
          try {
            templates.put(name, parser.apply(text.text()));
          } catch (TemplateException e) {
            throw text.refuse("cannot parse the template of " + name + ": " + e.getMessage());
          }
        });
    return templates;
  }

  /** Samples have times in milliseconds, and a bare number counts seconds, as in vmalert. */
  private static long duration(@Nullable Yaml value, long otherwise) {
    if (value == null) {
      return otherwise;
    }
    Long nanos =
        PrometheusDurations.parse(value.text() + (value.text().matches("\\d+") ? "s" : ""));
    if (nanos == null || nanos < 0 || nanos > LONGEST || nanos % Durations.MILLISECOND != 0) {
      throw value.expected("a duration such as 30s, 5m or 1h30m");
    }
    return nanos;
  }
}
