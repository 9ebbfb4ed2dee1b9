package dev.cordwood.query.template;

import dev.cordwood.query.template.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses pipelines: commands joined by {@code |}, perhaps assigned to variables. */
final class PipelineParser {
  /** A pipeline, and the slots of the variables before it. */
  record Header(List<Integer> slots, Expression value) {}

  private final Tokens tokens;
  private final Scope scope;

  PipelineParser(Tokens tokens, Scope scope) {
    this.tokens = tokens;
    this.scope = scope;
  }

  boolean startsAssignment() {
    Token second = tokens.peek(1);
    return tokens.peek().kind() == Kind.VARIABLE
        && (second.is(":=") || second.is("=") || second.is(","));
  }

  Expression parse(String close) {
    Header header = header(1, close);
    return header.slots.isEmpty()
        ? header.value
        : new Expression.Assign(header.slots.getFirst(), header.value);
  }

  Header header(int mostVariables, String close) {
    List<Token> variables = new ArrayList<>();
    if (startsAssignment()) {
      do {
        Token variable = tokens.next();
        if (variable.kind() != Kind.VARIABLE || variables.size() == mostVariables) {
          throw variable.unexpected();
        }
        if (variable.text().equals("$")) {
          throw variable.error("assigning to $ is not supported");
        }
        variables.add(variable);
      } while (tokens.skip(","));
    }
    boolean declares = !variables.isEmpty() && !tokens.skip("=");
    if (declares) {
      tokens.expect(":=");
    }
    Expression value = commands(close);
    List<Integer> slots = new ArrayList<>();
    for (Token variable : variables) {
      slots.add(declares ? scope.declare(variable.text()) : scope.slotOf(variable));
    }
    return new Header(slots, value);
  }

  private Expression commands(String close) {
    List<Expression> earlier = new ArrayList<>();
    Expression last = command(null);
    while (tokens.skip("|") && !tokens.peek().is(close)) {
      // Passing results through slots keeps a long pipeline from being a deep tree.
      int slot = scope.newSlot();
      earlier.add(new Expression.Assign(slot, last));
      last = command(new Expression.Variable(slot));
    }
    tokens.expect(close);
    return earlier.isEmpty() ? last : new Expression.Pipeline(List.copyOf(earlier), last);
  }

  private Expression command(@Nullable Expression piped) {
    Token first = tokens.peek();
    if (first.is("nil")) {
      throw first.error("nil is not a command");
    }
    Expression head = operand();
    List<Expression> arguments = new ArrayList<>();
    while (!tokens.peek().is("|") && !tokens.peek().is(")") && !tokens.peek().is("}}")) {
      if (!tokens.peek().spaced()) {
        throw tokens.peek().unexpected();
      }
      arguments.add(operand());
    }
    if (piped != null) {
      arguments.add(piped);
    }
    return arguments.isEmpty() ? head : apply(first, head, List.copyOf(arguments));
  }

  private Expression apply(Token first, Expression head, List<Expression> arguments) {
    if (head instanceof Expression.Chain chain && chain.arguments().isEmpty()) {
      return new Expression.Chain(chain.receiver(), chain.names(), arguments);
    }
    if (first.kind() != Kind.WORD || !(head instanceof Expression.Call call)) {
      throw first.error(
          TemplateException.quote(first.text()) + " is not a function, but is given arguments");
    }
    if (first.is("and") || first.is("or")) {
      return new Expression.ShortCircuit(first.is("or"), arguments);
    }
    if (first.is("index")
        && arguments.size() == 2
        && arguments.getFirst() instanceof Expression.Root
        && arguments.getLast() instanceof Expression.Constant(String name)) {
      return scope.labelOfRoot(name);
    }
    return new Expression.Call(call.name(), call.function(), arguments);
  }

  private Expression operand() {
    Expression receiver;
    List<String> names = new ArrayList<>();
    if (tokens.peek().kind() == Kind.FIELD) {
      receiver = scope.dot();
      names.add(tokens.next().text().substring(1));
    } else {
      Token token = tokens.next();
      receiver = term(token);
      if (token.is(".") || receiver instanceof Expression.Constant) {
        return receiver;
      }
    }
    while (tokens.peek().kind() == Kind.FIELD && !tokens.peek().spaced()) {
      names.add(tokens.next().text().substring(1));
    }
    if (receiver instanceof Expression.Root && !names.isEmpty()) {
      receiver = scope.labelOfRoot(names.removeFirst());
    }
    return names.isEmpty()
        ? receiver
        : new Expression.Chain(receiver, List.copyOf(names), List.of());
  }

  private Expression term(Token token) {
    if (token.is("(")) {
      tokens.descend();
      Expression inner = parse(")");
      tokens.ascend();
      return inner;
    }
    if (token.is(".")) {
      return scope.dot();
    }
    return switch (token.kind()) {
      case CONSTANT -> new Expression.Constant(token.value());
      case VARIABLE ->
          token.text().equals("$") ? scope.root() : new Expression.Variable(scope.slotOf(token));
      case WORD ->
          switch (token.text()) {
            case "true", "false" -> new Expression.Constant(token.is("true"));
            case "nil" -> new Expression.Constant(Nil.VALUE);
            default -> new Expression.Call(token.text(), scope.function(token), List.of());
          };
      case TEXT, FIELD, SYMBOL, END -> throw token.unexpected();
    };
  }
}
