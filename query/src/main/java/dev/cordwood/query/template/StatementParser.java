package dev.cordwood.query.template;

import java.util.ArrayList;
import java.util.List;

/** Parses text, actions and the control structures around them. */
final class StatementParser {
  private final Tokens tokens;
  private final Scope scope;
  private final PipelineParser pipelines;
  private int loopDepth;

  StatementParser(Tokens tokens, Scope scope) {
    this.tokens = tokens;
    this.scope = scope;
    pipelines = new PipelineParser(tokens, scope);
  }

  Statement parse() {
    Statement body = block();
    if (tokens.peek().kind() != Token.Kind.END) {
      throw tokens.peek(1).unexpected();
    }
    return body;
  }

  private Statement block() {
    List<Statement> statements = new ArrayList<>();
    while (tokens.peek().kind() != Token.Kind.END
        && !startsAction("end")
        && !startsAction("else")) {
      Token token = tokens.next();
      statements.add(
          token.kind() == Token.Kind.TEXT ? new Statement.Verbatim(token.text()) : action());
    }
    return new Statement.Block(List.copyOf(statements));
  }

  private boolean startsAction(String keyword) {
    return tokens.peek().is("{{") && tokens.peek(1).is(keyword);
  }

  private Statement action() {
    Token first = tokens.peek();
    return switch (first.kind() == Token.Kind.WORD ? first.text() : "") {
      case "if", "with", "range" -> control();
      case "break" -> jump(Statement.Flow.BREAK);
      case "continue" -> jump(Statement.Flow.CONTINUE);
      case "define", "template", "block" ->
          throw first.error("{{" + first.text() + "}} is not supported");
      default -> {
        boolean prints = !pipelines.startsAssignment();
        yield new Statement.Action(pipelines.parse("}}"), prints);
      }
    };
  }

  private Statement jump(Statement.Flow flow) {
    Token keyword = tokens.next();
    if (loopDepth == 0) {
      throw keyword.error("{{" + keyword.text() + "}} outside {{range}}");
    }
    tokens.expect("}}");
    return new Statement.Jump(flow);
  }

  private Statement control() {
    tokens.descend();
    int outside = scope.mark();
    Token keyword = tokens.next();
    Statement statement = keyword.is("range") ? range(keyword) : branch(keyword);
    scope.forgetSince(outside);
    tokens.ascend();
    return statement;
  }

  private Statement branch(Token keyword) {
    Expression condition = pipelines.parse("}}");
    int beforeBody = scope.mark();
    int slot = keyword.is("with") ? scope.declareDot() : scope.newSlot();
    Statement then = block();
    scope.forgetSince(beforeBody);
    return new Statement.Branch(new Expression.Assign(slot, condition), then, otherwise(keyword));
  }

  private Statement range(Token keyword) {
    PipelineParser.Header header = pipelines.header(2, "}}");
    List<Integer> slots = header.slots();
    int keySlot = slots.size() == 2 ? slots.getFirst() : scope.newSlot();
    int beforeBody = scope.mark();
    int dotSlot = scope.declareDot();
    loopDepth++;
    Statement body = block();
    loopDepth--;
    scope.forgetSince(beforeBody);
    int valueSlot = slots.isEmpty() ? dotSlot : slots.getLast();
    return new Statement.Loop(
        header.value(), keySlot, valueSlot, dotSlot, body, otherwise(keyword));
  }

  /** Reads the {@code else} part, if there is one, and the {@code end}. */
  private Statement otherwise(Token keyword) {
    Statement otherwise = new Statement.Block(List.of());
    if (tokens.skip("{{") && tokens.skip("else")) {
      if (!keyword.is("range") && tokens.peek().is(keyword.text())) {
        return control();
      }
      tokens.expect("}}");
      otherwise = block();
      tokens.skip("{{");
    }
    if (tokens.peek().kind() == Token.Kind.END) {
      throw keyword.error("no {{end}} for the {{" + keyword.text() + "}}");
    }
    tokens.expect("end");
    tokens.expect("}}");
    return otherwise;
  }
}
