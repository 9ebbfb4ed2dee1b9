package dev.cordwood.query.sql.parse;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.DateTimeLiteralExpression;
import net.sf.jsqlparser.expression.DateUnitExpression;
import net.sf.jsqlparser.expression.DoubleValue;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.IntervalExpression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.TimeKeyExpression;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ComparisonOperator;
import net.sf.jsqlparser.expression.operators.relational.ExistsExpression;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.expression.operators.relational.SupportsOldOracleJoinSyntax;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import org.jspecify.annotations.Nullable;

/** Literals, names and operators. */
final class TermReader {
  private static final Pattern INTERVAL =
      Pattern.compile("(?i)\\s*(-?\\d{1,12})\\s*(millisecond|second|minute|hour|day|week)s?\\s*");
  private static final Map<String, Long> UNITS =
      Map.of(
          "millisecond",
          Durations.MILLISECOND,
          "second",
          Durations.SECOND,
          "minute",
          Durations.MINUTE,
          "hour",
          Durations.HOUR,
          "day",
          Durations.DAY,
          "week",
          Durations.WEEK);

  private TermReader() {}

  static @Nullable Term optional(@Nullable Expression expression) {
    return expression == null ? null : term(expression);
  }

  static List<Term> terms(@Nullable List<? extends Expression> expressions) {
    return SelectReader.orNone(expressions).stream().map(TermReader::term).toList();
  }

  static Term term(Expression expression) {
    return switch (expression) {
      case Column column -> new Term.Name(Names.parts(column));
      // JSqlParser takes names such as day for units, and forgets their case.
      case DateUnitExpression unit ->
          new Term.Name(
              List.of(
                  unit.getASTNode() == null
                      ? unit.toString().toLowerCase(Locale.ROOT)
                      : unit.getASTNode().jjtGetFirstToken().image));
      case StringValue text when text.getPrefix() == null && text.getQuoteStr().equals("'") ->
          Term.text(text.getValue().replace("''", "'"));
      case LongValue _, DoubleValue _ -> number(expression.toString());
      case NullValue _ -> Term.Literal.NULL;
      case BooleanValue truth -> Term.call(truth.getValue() ? "TRUE" : "FALSE");
      case TimeKeyExpression key ->
          Term.call(
              key.getStringValue().toUpperCase(Locale.ROOT).replace("()", "").replace(' ', '_'));
      case DateTimeLiteralExpression time ->
          Term.call("CAST AS " + time.getType(), Term.text(time.getValue().replace("'", "")));
      case IntervalExpression interval -> interval(interval);
      case SignedExpression signed when signed.getSign() != '~' -> signed(signed);
      case ParenthesedExpressionList<?> list when list.size() == 1 -> term(list.getFirst());
      case ParenthesedSelect select -> new Term.Subquery(SelectReader.relation(select));
      case NotExpression not -> Term.call("NOT", term(not.getExpression()));
      case IsNullExpression test ->
          negatedIf(
              test.isNot() || test.isUseNotNull(),
              Term.call("IS NULL", term(test.getLeftExpression())));
      case IsBooleanExpression test ->
          negatedIf(
              test.isNot(),
              Term.call("IS TRUE", negatedIf(!test.isTrue(), term(test.getLeftExpression()))));
      // JSqlParser would take a comparison that follows for a part of the upper bound.
      case Between test
          when !test.isUsingSymmetric()
              && !(test.getBetweenExpressionEnd() instanceof ComparisonOperator) ->
          negatedIf(
              test.isNot(),
              Term.call(
                  "BETWEEN",
                  term(test.getLeftExpression()),
                  term(test.getBetweenExpressionStart()),
                  term(test.getBetweenExpressionEnd())));
      case InExpression test -> negatedIf(test.isNot(), in(test));
      case ExistsExpression test
          when test.getRightExpression() instanceof ParenthesedSelect select ->
          negatedIf(test.isNot(), Term.call("EXISTS", term(select)));
      case LikeExpression test -> negatedIf(test.isNot(), like(test));
      case CaseExpression choice -> choice(choice);
      case AndExpression _, OrExpression _ -> logic((BinaryExpression) expression);
      case BinaryExpression binary -> binary(binary);
      default -> CallReader.call(expression);
    };
  }

  private static Term number(String written) {
    BigDecimal value = new BigDecimal(written).stripTrailingZeros();
    if (Math.abs(value.scale()) > 300 || value.precision() - value.scale() > 300) {
      throw new SqlException("the number " + written + " is out of range");
    }
    return new Term.Literal(value.toPlainString(), Term.Type.NUMBER);
  }

  private static Term signed(SignedExpression signed) {
    Expression operand = signed.getExpression();
    return (operand instanceof LongValue || operand instanceof DoubleValue)
        ? number(signed.getSign() + operand.toString())
        : signed.getSign() == '+' ? term(operand) : Term.call("-", Term.number(0), term(operand));
  }

  private static Term interval(IntervalExpression interval) {
    Matcher parts =
        INTERVAL.matcher(interval.toString().replaceFirst("(?i)^INTERVAL", "").replace('\'', ' '));
    if (!parts.matches()) {
      throw new SqlException(
          interval
              + " is not supported, only a whole number of milliseconds, seconds, minutes, hours, days or weeks");
    }
    long unit = requireNonNull(UNITS.get(parts.group(2).toLowerCase(Locale.ROOT)));
    return new Term.Literal(
        Long.toString(Saturated.multiply(Long.parseLong(parts.group(1)), unit)),
        Term.Type.INTERVAL);
  }

  private static Term negatedIf(boolean negated, Term term) {
    return negated ? Term.call("NOT", term) : term;
  }

  private static Term in(InExpression test) {
    Term operand = term(test.getLeftExpression());
    return switch (test.getRightExpression()) {
      case ParenthesedSelect select -> Term.call("IN SELECT", operand, term(select));
      case ParenthesedExpressionList<?> list when list.isEmpty() -> Term.call("FALSE");
      case ParenthesedExpressionList<?> list ->
          new Term.Call("IN", Stream.concat(Stream.of(operand), terms(list).stream()).toList());
      default -> throw SqlException.unsupported("IN " + test.getRightExpression());
    };
  }

  private static Term like(LikeExpression test) {
    String name =
        switch (test.getLikeKeyWord()) {
          case LIKE, ILIKE -> test.getLikeKeyWord().name();
          case REGEXP, RLIKE, REGEXP_LIKE -> "REGEXP_LIKE";
          default -> throw SqlException.unsupported(test.getLikeKeyWord());
        };
    return new Term.Call(
        name,
        terms(
            Stream.of(test.getLeftExpression(), test.getRightExpression(), test.getEscape())
                .filter(Objects::nonNull)
                .toList()));
  }

  private static Term choice(CaseExpression choice) {
    List<Term> parts = new ArrayList<>();
    if (choice.getSwitchExpression() != null) {
      parts.add(term(choice.getSwitchExpression()));
    }
    choice
        .getWhenClauses()
        .forEach(
            when ->
                parts.addAll(terms(List.of(when.getWhenExpression(), when.getThenExpression()))));
    parts.add(requireNonNullElse(optional(choice.getElseExpression()), Term.Literal.NULL));
    return new Term.Call(choice.getSwitchExpression() == null ? "CASE" : "CASE OF", parts);
  }

  /** A long chain is one call, so that it is not deep. */
  private static Term logic(BinaryExpression last) {
    List<Expression> operands = new ArrayList<>();
    Expression rest = last;
    while (rest.getClass() == last.getClass()) {
      operands.add(((BinaryExpression) rest).getRightExpression());
      rest = ((BinaryExpression) rest).getLeftExpression();
    }
    operands.add(rest);
    return new Term.Call(last instanceof AndExpression ? "AND" : "OR", terms(operands.reversed()));
  }

  private static Term binary(BinaryExpression binary) {
    String symbol = binary.getStringExpression().strip().toUpperCase(Locale.ROOT);
    if (binary instanceof SupportsOldOracleJoinSyntax old
        && old.getOldOracleJoinSyntax() != SupportsOldOracleJoinSyntax.NO_ORACLE_JOIN) {
      throw SqlException.unsupported("(+)");
    }
    Function<String, Term> call =
        name ->
            Term.call(name, term(binary.getLeftExpression()), term(binary.getRightExpression()));
    return switch (symbol) {
      case "+", "-", "*", "/", "%", "||", "=", "<", "<=", ">", ">=" -> call.apply(symbol);
      case "<>", "!=" -> Term.call("NOT", call.apply("="));
      case "IS DISTINCT FROM", "IS NOT DISTINCT FROM" ->
          negatedIf(!symbol.contains("NOT"), call.apply("IS"));
      case "~", "!~" -> negatedIf(symbol.startsWith("!"), call.apply("REGEXP_LIKE"));
      default -> throw SqlException.unsupported("the operator " + symbol);
    };
  }
}
