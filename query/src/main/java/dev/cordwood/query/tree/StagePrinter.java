package dev.cordwood.query.tree;

import dev.cordwood.query.value.Quoting;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints selectors and stages as LogQL. */
public final class StagePrinter {
  private StagePrinter() {}

  public static String selector(List<Filter.LabelMatcher> matchers) {
    return "{" + join(matchers, ", ", StagePrinter::matcher) + "}";
  }

  public static String stage(Stage stage) {
    return switch (stage) {
      case Stage.Json(List<Stage.Pick> picks) -> "| json" + picks(picks);
      case Stage.Logfmt(boolean strict, boolean keepEmpty, List<Stage.Pick> picks) ->
          "| logfmt"
              + (strict ? " --strict" : "")
              + (keepEmpty ? " --keep-empty" : "")
              + picks(picks);
      case Stage.Regexp(String pattern) -> "| regexp " + Quoting.quote(pattern);
      case Stage.Pattern(String pattern) -> "| pattern " + Quoting.quote(pattern);
      case Stage.Unpack _ -> "| unpack";
      case Stage.LineFilter(Stage.Search search, boolean negated, List<Stage.Needle> needles) ->
          search.symbol(negated) + " " + join(needles, " or ", StagePrinter::needle);
      case Stage.LabelFilter(LabelTest test) -> "| " + test(test);
      case Stage.LineFormat(String template) -> "| line_format " + Quoting.quote(template);
      case Stage.LabelFormat(List<Stage.Setting> settings) ->
          "| label_format " + join(settings, ", ", StagePrinter::setting);
      case Stage.Select(boolean keep, List<String> labels, List<Filter.LabelMatcher> matchers) ->
          (keep ? "| keep " : "| drop ")
              + Stream.concat(labels.stream(), matchers.stream().map(StagePrinter::matcher))
                  .collect(Collectors.joining(", "));
      case Stage.Decolorize _ -> "| decolorize";
      case Stage.Unwrap(String label, LabelTest.Unit unit) ->
          "| unwrap "
              + (unit == LabelTest.Unit.NUMBER
                  ? label
                  : unit.name().toLowerCase(Locale.ROOT) + "(" + label + ")");
    };
  }

  private static String picks(List<Stage.Pick> picks) {
    return join(
        picks,
        ",",
        pick ->
            " "
                + pick.label()
                + (pick.label().equals(pick.source()) ? "" : "=" + Quoting.quote(pick.source())));
  }

  private static String needle(Stage.Needle needle) {
    String quoted = Quoting.quote(needle.text());
    return needle.addresses() ? "ip(" + quoted + ")" : quoted;
  }

  private static String setting(Stage.Setting setting) {
    return setting.label()
        + "="
        + (setting.renames() ? setting.source() : Quoting.quote(setting.source()));
  }

  private static String test(LabelTest test) {
    return switch (test) {
      case LabelTest.Logic(boolean any, List<LabelTest> operands) ->
          join(
              operands,
              any ? " or " : " and ",
              each -> each instanceof LabelTest.Logic ? "(" + test(each) + ")" : test(each));
      case LabelTest.Match(Filter.LabelMatcher matcher) -> matcher(matcher);
      case LabelTest.Compare(String label, Comparison comparison, _, String bound) ->
          label + " " + comparison.symbol() + " " + bound;
      case LabelTest.Address(String label, boolean negated, String addresses) ->
          label + (negated ? " != ip(" : " = ip(") + Quoting.quote(addresses) + ")";
    };
  }

  private static String matcher(Filter.LabelMatcher matcher) {
    String symbol =
        matcher.regexp() ? (matcher.negated() ? "!~" : "=~") : (matcher.negated() ? "!=" : "=");
    return matcher.label() + symbol + Quoting.quote(matcher.value());
  }

  private static <T> String join(List<T> items, String separator, Function<T, String> printer) {
    return items.stream().map(printer).collect(Collectors.joining(separator));
  }
}
