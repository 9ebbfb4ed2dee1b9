package dev.cordwood.query.parse;

import dev.cordwood.query.tree.MathExpression;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.storage.block.Fields;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The math pipe. */
final class MathParser {
  /** A chain such as a+b+c is as deep a tree as it is long. */
  private static final int MAX_OPERATORS = 500;

  private static final Map<String, MathExpression.Function> FUNCTIONS =
      Suggestions.byKeyword(MathExpression.Function.values());

  /** Clients that respell a query drop the quotes of a time. */
  private static final Pattern TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+(?:Z|[+-]\\d\\d:\\d\\d)?");

  private final Parser parser;
  private final Lexer lexer;
  private int operators;

  private MathParser(Parser parser) {
    this.parser = parser;
    this.lexer = parser.lexer;
  }

  static Pipe pipe(Parser parser) {
    return new Pipe.Calculate(
        parser.commaSeparated(
            () -> {
              MathExpression expression = new MathParser(parser).expression(0);
              String name = parser.optionalName("as");
              return new Pipe.Assignment(
                  expression, name != null ? name : parser.asWritten().expression(expression));
            }));
  }

  /** Reads for as long as the operators bind at least as tightly as {@code precedence}. */
  private MathExpression expression(int precedence) {
    MathExpression left = operand();
    for (MathExpression.Operator operator = operator();
        operator != null && operator.precedence() >= precedence;
        operator = operator()) {
      if (++operators > MAX_OPERATORS) {
        throw lexer.errorHere("an expression can have at most " + MAX_OPERATORS + " operators");
      }
      if (isWord(operator)) {
        lexer.skip(Lexer.Glue.MATH);
      } else {
        lexer.expect(operator.symbol());
      }
      left = new MathExpression.Binary(operator, left, expression(operator.precedence() + 1));
    }
    return left;
  }

  private MathExpression.@Nullable Operator operator() {
    String word = lexer.keyword(Lexer.Glue.MATH);
    for (MathExpression.Operator operator : MathExpression.Operator.values()) {
      if (isWord(operator) ? word.equals(operator.symbol()) : lexer.at(operator.symbol())) {
        return operator;
      }
    }
    return null;
  }

  private static boolean isWord(MathExpression.Operator operator) {
    return operator.symbol().length() > 1;
  }

  private MathExpression operand() {
    if (lexer.accept("(")) {
      MathExpression inner = parser.nested(1, () -> expression(0));
      lexer.expect(")");
      return inner;
    }
    if (lexer.accept("+")) {
      return parser.nested(1, this::operand);
    }
    if (lexer.accept("-")) {
      return negate(parser.nested(1, this::operand));
    }
    return lexer.tokenPrecedes(Lexer.Glue.MATH, "(")
        ? parser.nested(1, this::call)
        : constantOrField();
  }

  private MathExpression negate(MathExpression operand) {
    if (operand instanceof MathExpression.Constant(Numeral value)) {
      Numeral negated = new Numeral(-value.rounded(), -value.remainder());
      return parser.spelt(
          new MathExpression.Constant(negated), "-" + parser.asWritten().expression(operand));
    }
    return new MathExpression.Negation(operand);
  }

  private MathExpression call() {
    String name = lexer.keyword(Lexer.Glue.MATH);
    if (name.equals("now")) {
      lexer.skip(Lexer.Glue.MATH);
      parser.arguments(name, 0, 0, () -> expression(0));
      return parser.spelt(new MathExpression.Constant(Numeral.of(parser.now)), "now()");
    }
    MathExpression.Function function = FUNCTIONS.get(name);
    if (function == null) {
      throw Suggestions.unknown(
          lexer,
          "math function",
          Stream.concat(FUNCTIONS.keySet().stream(), Stream.of("now")).toList());
    }
    lexer.skip(Lexer.Glue.MATH);
    return new MathExpression.Call(
        function,
        parser.arguments(
            name, function.minArguments(), function.maxArguments(), () -> expression(0)));
  }

  private MathExpression constantOrField() {
    int start = lexer.position();
    boolean numeric = lexer.atDigit();
    String time = lexer.acceptMatch(TIME);
    String text =
        time != null
            ? time
            : lexer.text(Lexer.Glue.MATH, "a number, a field or a function").toString();
    Numeral number = Numeral.parse(text, parser.zone);
    if (number != null) {
      return parser.spelt(new MathExpression.Constant(number), text);
    }
    if (numeric) {
      throw lexer.expectedAt(start, "a number (a field that starts with a digit needs quotes)");
    }
    return new MathExpression.Field(text.isEmpty() ? Fields.MESSAGE : text);
  }
}
