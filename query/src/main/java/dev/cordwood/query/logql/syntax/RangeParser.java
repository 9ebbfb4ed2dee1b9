package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.tree.Stage;
import java.util.ArrayList;
import java.util.List;

/** A selector with its pipeline, and the range that may come before or after the pipeline. */
final class RangeParser {
  private final Tokens tokens;
  private final StageParser stageParser;
  private List<Filter.LabelMatcher> selector = List.of();
  private final List<Stage> stages = new ArrayList<>();
  private boolean unwrapped;
  private long range;
  private long offset;

  private RangeParser(Tokens tokens) {
    this.tokens = tokens;
    this.stageParser = new StageParser(tokens);
  }

  static Expr.Logs logs(Tokens tokens) {
    int start = tokens.position();
    RangeParser parser = new RangeParser(tokens).read();
    if (parser.range != 0 || parser.unwrapped) {
      throw tokens.errorFrom(
          start,
          (parser.unwrapped ? "unwrap" : "a range")
              + " belongs inside a function such as "
              + (parser.unwrapped ? "sum_over_time" : "rate"));
    }
    return new Expr.Logs(parser.selector, parser.stages);
  }

  /** What follows the function's name, but for its grouping. */
  static Expr.Range call(RangeFunction function, Tokens tokens) {
    String name = Spelling.keyword(function);
    tokens.expect("(");
    double quantile = 0;
    if (function == RangeFunction.QUANTILE_OVER_TIME) {
      quantile = tokens.number();
      tokens.expect(",");
    }
    int start = tokens.position();
    RangeParser parser = new RangeParser(tokens).read();
    if (parser.range == 0) {
      throw tokens.expected("a range such as [5m]");
    }
    if (parser.unwrapped ? !function.takesSamples() : function.needsSamples()) {
      throw tokens.errorFrom(
          start, name + (parser.unwrapped ? " takes no unwrap" : " needs an unwrap stage"));
    }
    tokens.expect(")");
    return new Expr.Range(
        function,
        quantile,
        new Expr.Logs(parser.selector, parser.stages),
        parser.range,
        parser.offset,
        null);
  }

  private RangeParser read() {
    if (tokens.accept("(")) {
      tokens.nested(this::read);
      tokens.expect(")");
    } else {
      selector();
    }
    while (stageParser.atStage() || (range == 0 && tokens.at("["))) {
      if (tokens.accept("[")) {
        range();
      } else {
        stage();
      }
    }
    return this;
  }

  private void selector() {
    int start = tokens.position();
    selector = new LabelTestParser(tokens).selector();
    if (selector.stream().allMatch(RangeParser::acceptsEmpty)) {
      throw tokens.errorFrom(
          start,
          "a selector needs a matcher that an empty value fails, such as app=\"api\" or app=~\".+\"");
    }
  }

  private static boolean acceptsEmpty(Filter.LabelMatcher matcher) {
    return matcher.negated()
        != (matcher.regexp()
            ? Regex.compile(matcher.value().toString()).matchesWhole(new byte[0], 0, 0)
            : matcher.value().isEmpty());
  }

  private void range() {
    int start = tokens.position();
    range = tokens.wholeUnits();
    if (range <= 0) {
      throw tokens.errorFrom(start, "a range must be longer than zero");
    }
    if (tokens.at(":")) {
      throw tokens.errorHere("LogQL has no subqueries");
    }
    tokens.expect("]");
    offset = tokens.accept("offset") ? tokens.duration() : 0;
  }

  private void stage() {
    int start = tokens.position();
    Stage stage = stageParser.stage();
    if (unwrapped && !(stage instanceof Stage.LabelFilter)) {
      throw tokens.errorFrom(start, "only label filters can follow unwrap");
    }
    unwrapped |= stage instanceof Stage.Unwrap;
    stages.add(stage);
  }
}
