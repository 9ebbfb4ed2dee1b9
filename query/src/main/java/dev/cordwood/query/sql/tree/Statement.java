package dev.cordwood.query.sql.tree;

import org.jspecify.annotations.Nullable;

/** A statement. The names of tables and views are in lower case. */
public sealed interface Statement {
  String LOGS = "logs";

  record Select(Relation relation) implements Statement {}

  record Describe(String table) implements Statement {}

  record ShowTables() implements Statement {}

  /** All views, or the one with this name. */
  record ShowViews(@Nullable String name) implements Statement {}

  /** The definition's text is the whole statement. */
  record CreateView(String name, Relation definition, boolean replaces, boolean ifAbsent)
      implements Statement {}

  record DropView(String name, boolean ifPresent) implements Statement {}
}
