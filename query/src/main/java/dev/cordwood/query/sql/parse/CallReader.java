package dev.cordwood.query.sql.parse;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnalyticType;
import net.sf.jsqlparser.expression.CastExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.JsonFunction;
import net.sf.jsqlparser.expression.JsonFunctionType;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.expression.WindowElement;
import net.sf.jsqlparser.statement.select.AllColumns;
import org.jspecify.annotations.Nullable;

/** Functions, also those with a syntax of their own. */
final class CallReader {
  private static final Set<String> AGGREGATES =
      Set.of("COUNT", "SUM", "AVG", "MIN", "MAX", "STDDEV", "STDDEV_SAMP", "STDDEV_POP");

  private CallReader() {}

  static Term call(Expression expression) {
    return switch (expression) {
      case Function function -> function(function);
      case AnalyticExpression analytic -> analytic(analytic);
      case CastExpression cast when cast.getFormat() == null && cast.getColDataType() != null ->
          Term.call(
              "CAST AS " + upper(cast.getColDataType().toString()),
              TermReader.term(cast.getLeftExpression()));
      case ExtractExpression extract ->
          Term.call(
              "DATE_PART", Term.text(extract.getName()), TermReader.term(extract.getExpression()));
      case TrimFunction trim -> trim(trim);
      case JsonFunction json when json.getType() == JsonFunctionType.VALUE -> {
        Expression input = json.getInputExpression().getExpression();
        Names.requireOnly(json, "JSON_VALUE(" + input + ", " + json.getJsonPathExpression() + ")");
        yield Term.call(
            "JSON_VALUE", TermReader.term(input), TermReader.term(json.getJsonPathExpression()));
      }
      default -> throw SqlException.unsupported(expression);
    };
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  private static Term function(Function function) {
    Function known =
        new Function()
            .withName(function.getMultipartName())
            .withParameters(function.getParameters())
            .withDistinct(function.isDistinct());
    known.setNamedParameters(function.getNamedParameters());
    known.setAllColumns(function.isAllColumns());
    Names.requireOnly(function, known);
    String name = upper(function.getName());
    List<? extends Expression> given =
        function.getNamedParameters() != null
            ? function.getNamedParameters()
            : SelectReader.orNone(function.getParameters());
    if (function.getNamedParameters() != null) {
      // SUBSTRING(a FROM 1 FOR 2) and POSITION(a IN b)
      String keywords = upper(String.join(" ", function.getNamedParameters().getNames())).strip();
      if (!List.of("FROM", "FROM FOR", "IN").contains(keywords)) {
        throw SqlException.unsupported(function);
      }
    }
    if (AGGREGATES.contains(name) && given.size() <= 1) {
      return new Term.Aggregate(
          name,
          function.isDistinct(),
          operand(name, given.isEmpty() ? null : given.getFirst()),
          null);
    }
    if (function.isDistinct()) {
      throw SqlException.unsupported(function);
    }
    return new Term.Call(name, TermReader.terms(given));
  }

  private static List<Term> operand(String function, @Nullable Expression operand) {
    boolean none =
        operand == null || (operand instanceof AllColumns && operand.toString().equals("*"));
    if (none && !function.equals("COUNT") && AGGREGATES.contains(function)) {
      throw new SqlException(function + " needs a value");
    }
    return (operand == null || none) ? List.of() : List.of(TermReader.term(operand));
  }

  private static Term analytic(AnalyticExpression call) {
    String name = upper(call.getName());
    boolean plain =
        Stream.of(
                    call.getOffset(),
                    call.getDefaultValue(),
                    call.getKeep(),
                    call.getWindowName(),
                    call.getHavingClause(),
                    call.getNullHandling(),
                    call.getLimit(),
                    call.getFuncOrderBy())
                .allMatch(Objects::isNull)
            && !call.isUnique()
            && !call.isIgnoreNullsOutside();
    if (plain && call.getType() == AnalyticType.FILTER_ONLY && AGGREGATES.contains(name)) {
      return new Term.Aggregate(
          name,
          call.isDistinct(),
          operand(name, call.getExpression()),
          TermReader.term(call.getFilterExpression()));
    }
    if (!plain
        || call.getType() != AnalyticType.OVER
        || call.isDistinct()
        || call.getFilterExpression() != null) {
      throw SqlException.unsupported(call);
    }
    List<Term.Order> order = SelectReader.order(call.getOrderByElements());
    return new Term.Window(
        name,
        operand(name, call.getExpression()),
        TermReader.terms(call.getPartitionExpressionList()),
        order,
        frame(call.getWindowElement()));
  }

  private static Term.Frame frame(@Nullable WindowElement frame) {
    String text =
        frame == null
            ? "RANGE UNBOUNDED PRECEDING"
            : upper(frame.toString()).strip().replaceAll(" +", " ");
    return switch (text.replace("BETWEEN ", "").replace(" AND CURRENT ROW", "")) {
      case "ROWS UNBOUNDED PRECEDING" -> Term.Frame.TO_ROW;
      case "RANGE UNBOUNDED PRECEDING" -> Term.Frame.TO_LAST_PEER;
      case "ROWS UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING",
          "RANGE UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING" ->
          Term.Frame.WHOLE;
      default -> throw SqlException.unsupported("the window frame " + text);
    };
  }

  private static Term trim(TrimFunction trim) {
    String name =
        trim.getTrimSpecification() == TrimFunction.TrimSpecification.LEADING
            ? "LTRIM"
            : trim.getTrimSpecification() == TrimFunction.TrimSpecification.TRAILING
                ? "RTRIM"
                : "TRIM";
    List<Expression> given =
        Stream.of(trim.getExpression(), trim.getFromExpression()).filter(Objects::nonNull).toList();
    return new Term.Call(
        name, TermReader.terms(trim.isUsingFromKeyword() ? given.reversed() : given));
  }
}
