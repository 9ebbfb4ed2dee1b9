package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.stage.AddressRange;
import dev.cordwood.query.stage.LabelFilters;
import dev.cordwood.query.stage.Quantities;
import dev.cordwood.query.tree.Comparison;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.value.Text;
import java.util.ArrayList;
import java.util.List;

/** Selectors and label filters. */
final class LabelTestParser {
  private final Tokens tokens;

  LabelTestParser(Tokens tokens) {
    this.tokens = tokens;
  }

  List<Filter.LabelMatcher> selector() {
    tokens.expect("{");
    List<Filter.LabelMatcher> matchers = tokens.at("}") ? List.of() : tokens.list(this::matcher);
    if (!tokens.accept("}")) {
      throw tokens.expected("',' or '}'");
    }
    return matchers;
  }

  Filter.LabelMatcher matcher() {
    String label = tokens.label();
    boolean negated = tokens.at("!");
    if (tokens.accept("=~") || tokens.accept("!~")) {
      tokens.countPart();
      return new Filter.LabelMatcher(
          label,
          negated,
          true,
          Text.of(
              tokens.checked(
                  pattern -> {
                    Regex.compile(pattern);
                    Regex.compile(LabelFilters.anchored(pattern));
                  })));
    }
    if (tokens.accept("=") || tokens.accept("!=")) {
      return new Filter.LabelMatcher(label, negated, false, tokens.text());
    }
    throw tokens.expected("=, !=, =~ or !~");
  }

  LabelTest test() {
    List<LabelTest> operands = new ArrayList<>();
    do {
      operands.add(conjunction());
    } while (tokens.accept("or"));
    return join(true, operands);
  }

  /** A comma or a space is an "and" with all that follows: {@code a, b or c} needs {@code a}. */
  private LabelTest conjunction() {
    List<LabelTest> operands = new ArrayList<>();
    do {
      operands.add(operand());
    } while (tokens.accept("and"));
    if (tokens.accept(",")
        || tokens.at("(")
        || (!tokens.word().isEmpty() && tokens.wordPrecedes("=", "!=", "!~", ">", "<"))) {
      LabelTest rest = tokens.nested(this::test);
      operands.addAll(
          (rest instanceof LabelTest.Logic(boolean any, List<LabelTest> all) && !any)
              ? all
              : List.of(rest));
    }
    return join(false, operands);
  }

  private static LabelTest join(boolean any, List<LabelTest> operands) {
    return operands.size() == 1 ? operands.getFirst() : new LabelTest.Logic(any, operands);
  }

  private LabelTest operand() {
    if (tokens.accept("(")) {
      LabelTest inner = tokens.nested(this::test);
      tokens.expect(")");
      return inner;
    }
    int start = tokens.position();
    String label = tokens.label();
    boolean loose = tokens.at("!=") || (tokens.at("=") && !tokens.at("=="));
    Comparison comparison = (tokens.at("=~") || tokens.at("!~")) ? null : comparison();
    if (comparison == null || (loose && tokens.atString())) {
      tokens.moveTo(start);
      return new LabelTest.Match(matcher());
    }
    tokens.countPart();
    if (loose && tokens.at("ip")) {
      return new LabelTest.Address(label, comparison == Comparison.NOT_EQUAL, addresses());
    }
    int boundStart = tokens.position();
    String bound =
        tokens.quantity(
            loose ? "a string, number, duration or size" : "a number, duration or size");
    for (LabelTest.Unit unit : LabelTest.Unit.values()) {
      if (Quantities.parseBound(bound, unit) != null) {
        return new LabelTest.Compare(label, comparison, unit, bound);
      }
    }
    throw tokens.errorFrom(
        boundStart, "this is not a number, a duration such as 1.5s or a size such as 10MB");
  }

  private Comparison comparison() {
    for (Comparison each : Comparison.values()) {
      if (tokens.accept(each.symbol())) {
        return each;
      }
    }
    if (!tokens.accept("=")) {
      throw tokens.expected("a comparison such as = or >");
    }
    return Comparison.EQUAL;
  }

  /** {@code ip("...")} */
  String addresses() {
    tokens.expect("ip");
    tokens.expect("(");
    String addresses = tokens.checked(AddressRange::parse);
    tokens.expect(")");
    return addresses;
  }
}
