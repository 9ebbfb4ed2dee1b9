package dev.cordwood.query.logql.metric;

import dev.cordwood.query.gotext.Expansion;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.query.stage.LabelFilters;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Changes labels once for each series, not at each step. */
final class Relabelling {
  private Relabelling() {}

  static UnaryOperator<Labels> remembered(UnaryOperator<Labels> change, PlanRunner source) {
    Map<Labels, Labels> results = new HashMap<>();
    Map<Labels, Labels> shared = new HashMap<>();
    return labels ->
        results.computeIfAbsent(
            labels,
            _ -> {
              source.keep(64);
              return shared.computeIfAbsent(
                  change.apply(labels),
                  changed -> {
                    source.keep(changed.retainedBytes());
                    return changed;
                  });
            });
  }

  static Vectors of(Expr.LabelReplace replace, Vectors operand, PlanRunner source) {
    Regex regex = Regex.compile(LabelFilters.anchored(replace.pattern()));
    Expansion expansion = Expansion.of(replace.replacement(), regex.groupNames());
    RegexMatcher matcher = regex.matcher();
    long references = replace.replacement().chars().filter(each -> each == '$').count();
    UnaryOperator<Labels> change =
        remembered(
            labels -> {
              Slice old = Slice.of(labels.get(replace.source()));
              if (!matcher.reset(old).find()) {
                return labels;
              }
              // Nested calls can square a value's length each time.
              source.keep(references * old.length());
              ByteBuilder value = new ByteBuilder();
              expansion.append(matcher, old.bytes(), value);
              return labels.with(replace.target(), value.toString());
            },
            source);
    return time ->
        operand.at(time).stream()
            .map(each -> new Sample(change.apply(each.labels()), each.value()))
            .toList();
  }
}
