package dev.cordwood.server.rules.expression;

import org.jspecify.annotations.Nullable;

/** The language of a group's rules. */
public enum Language {
  LOGSQL("vlogs"),
  LOGQL("logql");

  /** As a group's {@code type} spells it. */
  public final String type;

  Language(String type) {
    this.type = type;
  }

  public static @Nullable Language ofType(String type) {
    return switch (type) {
      case "vlogs" -> LOGSQL;
      case "logql", "loki" -> LOGQL;
      default -> null;
    };
  }

  /** Throws QuerySyntaxException, or QueryException if the query gives no samples. */
  public RuleExpression parse(String text) {
    return this == LOGSQL ? new LogsQlExpression(text) : new LogQlExpression(text);
  }
}
