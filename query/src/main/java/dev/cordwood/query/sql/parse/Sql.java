package dev.cordwood.query.sql.parse;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Statement;
import dev.cordwood.query.value.Quoting;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.Token;
import net.sf.jsqlparser.statement.DescribeStatement;
import net.sf.jsqlparser.statement.ShowColumnsStatement;
import net.sf.jsqlparser.statement.Statements;
import net.sf.jsqlparser.statement.create.view.CreateView;
import net.sf.jsqlparser.statement.drop.Drop;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.show.ShowTablesStatement;

/** Parses one SQL statement. */
public final class Sql {
  /** JSqlParser backtracks, and some short texts would keep it busy for hours. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final int MOST_NESTING = 40;

  /**
   * Quoted text and comments, or else the start of what JSqlParser would take for a statement's
   * end.
   */
  private static final Pattern LINE_ENDS =
      Pattern.compile(
          "'[^']*+'|\"[^\"]*+\"|`[^`]*+`|--[^\\n]*+|(?s:/\\*.*?\\*/)|(\\n)(?=\\n|/\\n|(?i:go)\\n)");

  private static final Pattern SHOW_VIEW =
      Pattern.compile(
          "(?is)\\s*SHOW\\s+(?:VIEWS|CREATE\\s+VIEW\\s+(\\w+|(?:\"[^\"]*+\")++|`[^`]*`))\\s*;?\\s*");

  private Sql() {}

  /**
   * Parses the text.
   *
   * @throws SqlException if it is not SQL, or is SQL that Cordwood does not answer
   */
  public static Statement parse(String text) {
    // JSqlParser has no node for these.
    Matcher show = SHOW_VIEW.matcher(text);
    if (show.matches()) {
      return new Statement.ShowViews(show.group(1) == null ? null : Names.table(show.group(1)));
    }
    if (text.isBlank()) {
      throw new SqlException("there is no SQL statement");
    }
    checkNesting(text);
    CCJSqlParser parser =
        CCJSqlParserUtil.newParser(
                LINE_ENDS.matcher(text).replaceAll(found -> found.group(1) == null ? "$0" : "\n "))
            .withAllowComplexParsing(true)
            .withAllowedNestingDepth(MOST_NESTING);
    FutureTask<Statement> reading = new FutureTask<>(() -> read(parser.Statements()));
    // On a virtual thread, a slow parse would hold up other requests.
    Thread.ofPlatform().name("sql-parser").daemon().start(reading);
    try {
      return reading.get(PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException _) {
      throw new SqlException("the SQL is too intricate to parse; nest it less");
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new SqlException("the server is stopping");
    } catch (ExecutionException e) {
      throw refusal(requireNonNullElse(e.getCause(), e));
    } finally {
      parser.interrupted = true;
    }
  }

  /** JSqlParser looks through all the parentheses ahead before it counts them. */
  private static void checkNesting(String text) {
    int depth = 0;
    for (char each : LINE_ENDS.matcher(text).replaceAll("").toCharArray()) {
      depth += each == '(' ? 1 : each == ')' ? -1 : 0;
      if (depth > MOST_NESTING) {
        throw new SqlException(
            "the SQL is nested too deeply: parentheses can go " + MOST_NESTING + " deep");
      }
    }
  }

  private static SqlException refusal(Throwable cause) {
    if (cause instanceof SqlException refused) {
      return refused;
    }
    if (cause instanceof StackOverflowError) {
      return new SqlException("the SQL is nested too deeply");
    }
    if (cause instanceof ParseException syntax
        && syntax.currentToken != null
        && syntax.currentToken.next != null) {
      Token next = syntax.currentToken.next;
      return new SqlException(
          next.kind == CCJSqlParserConstants.EOF
              ? "cannot parse the SQL: it ends too early"
              : "cannot parse the SQL from %s at line %d, column %d; a name that is a keyword needs double quotes"
                  .formatted(Quoting.quote(next.image), next.beginLine, next.beginColumn));
    }
    return new SqlException(
        "cannot parse the SQL: "
            + String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
  }

  private static Statement read(Statements statements) {
    if (statements.size() != 1) {
      throw new SqlException("a request takes one SQL statement, not " + statements.size());
    }
    return switch (statements.getFirst()) {
      case Select select -> new Statement.Select(SelectReader.relation(select));
      case DescribeStatement describe -> new Statement.Describe(Names.table(describe.getTable()));
      case ShowColumnsStatement columns ->
          new Statement.Describe(Names.table(columns.getTableName()));
      case ShowTablesStatement tables -> {
        Names.requireOnly(tables, "SHOW TABLES");
        yield new Statement.ShowTables();
      }
      case CreateView view -> createView(view);
      case Drop drop when drop.getType().equalsIgnoreCase("VIEW") -> {
        Names.requireOnly(
            drop, "DROP VIEW " + (drop.isIfExists() ? "IF EXISTS " : "") + drop.getName());
        yield new Statement.DropView(Names.table(drop.getName()), drop.isIfExists());
      }
      case Object other ->
          throw new SqlException(
              other.toString().strip().split("\\s", 2)[0].toUpperCase(Locale.ROOT)
                  + " statements like this are not supported, only SELECT, SHOW, DESCRIBE, CREATE VIEW and DROP VIEW");
    };
  }

  private static Statement createView(CreateView view) {
    CreateView known =
        new CreateView()
            .withView(view.getView())
            .withOrReplace(view.isOrReplace())
            .withSelect(view.getSelect())
            .withColumnNames(view.getColumnNames());
    known.setIfNotExists(view.isIfNotExists());
    known.setIfNotExistsAfterViewName(view.isIfNotExistsAfterViewName());
    Names.requireOnly(view, known);
    Relation definition = SelectReader.relation(view.getSelect());
    if (view.getColumnNames() != null) {
      definition =
          new Relation.Renamed(
              definition, view.getColumnNames().stream().map(Names::column).toList());
    }
    return new Statement.CreateView(
        Names.table(view.getView()), definition, view.isOrReplace(), view.isIfNotExists());
  }
}
