package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Control;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.template.Functions;
import dev.cordwood.query.template.Template;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Once;
import dev.cordwood.query.tree.Stage;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * {@code line_format} and {@code label_format}. Where a template fails, its target stays as it is.
 */
final class Formatting {
  private static final String ERROR = "TemplateFormatErr";

  private Formatting() {}

  static Template parse(String template) {
    return Template.parse(template, Functions.LOGQL);
  }

  static BiFunction<Batch, Allowance, Batch> compile(Stage.LineFormat format, Control control) {
    Template template = parse(format.template());
    return (batch, allowance) -> {
      Supplier<Rendering> lines = Once.of(() -> Rendering.of(template, batch, control, allowance));
      return withErrors(
          RowLabels.withLine(
              batch, () -> lines.get().succeeded(), () -> lines.get().results(), allowance),
          lines,
          allowance);
    };
  }

  /** All of a stage's templates see the labels as its first one does. */
  static BiFunction<Batch, Allowance, Batch> compile(Stage.LabelFormat format, Control control) {
    Map<String, Template> templates = new HashMap<>();
    format.settings().stream()
        .filter(each -> !each.renames())
        .forEach(each -> templates.put(each.label(), parse(each.source())));
    return (batch, allowance) -> {
      Batch result = batch;
      Batch seen = null;
      for (Stage.Setting setting : format.settings()) {
        Template template = templates.get(setting.label());
        if (template == null) {
          result = rename(result, setting.source(), setting.label(), allowance);
          continue;
        }
        seen = seen == null ? result : seen;
        Batch input = seen;
        Supplier<Rendering> values =
            Once.of(() -> Rendering.of(template, input, control, allowance));
        result =
            withErrors(
                RowLabels.set(
                    result,
                    setting.label(),
                    () -> values.get().succeeded(),
                    () -> values.get().results(),
                    allowance),
                values,
                allowance);
      }
      return result;
    };
  }

  private static Batch rename(Batch batch, String from, String to, Allowance allowance) {
    if (from.equals(LabelNames.ERROR)) {
      return batch;
    }
    Supplier<Batch> having =
        Once.of(() -> RowLabels.where(batch, RowLabels.has(batch, from, allowance)));
    return RowLabels.set(batch, to, having, () -> RowLabels.read(batch, from, allowance), allowance)
        .without(LabelColumns.of(from)::contains);
  }

  private static Batch withErrors(Batch batch, Supplier<Rendering> rendering, Allowance allowance) {
    return RowLabels.fail(
        batch, () -> rendering.get().failed(), ERROR, () -> rendering.get().failures(), allowance);
  }
}
