package dev.cordwood.query.parse;

/**
 * Text that is not a query. The message gives the reason, then the line of the query with carets
 * under the place. Offsets and lengths count the UTF-16 units of the query.
 */
public final class QuerySyntaxException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int CONTEXT = 60;

  private final String query;
  private final int offset;
  private final int length;
  private final String reason;

  public QuerySyntaxException(String query, int offset, int length, String reason) {
    this.query = query;
    this.offset = offset;
    this.length = length;
    this.reason = reason;
  }

  public int offset() {
    return offset;
  }

  /** Zero at the end of the query. */
  public int length() {
    return length;
  }

  /** What is wrong, without the place. */
  public String reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    int lineStart = query.lastIndexOf('\n', offset - 1) + 1;
    int newline = query.indexOf('\n', offset);
    int lineEnd = newline < 0 ? query.length() : newline;
    int column = query.codePointCount(lineStart, offset);
    int after = query.codePointCount(offset, lineEnd);
    int start = query.offsetByCodePoints(offset, -Math.min(column, CONTEXT));
    int end = query.offsetByCodePoints(offset, Math.min(after, CONTEXT));
    String lead = (start > lineStart ? "..." : "") + query.substring(start, offset);
    String line = lead + query.substring(offset, end) + (end < lineEnd ? "..." : "");
    return "syntax error at line "
        + (query.chars().limit(offset).filter(c -> c == '\n').count() + 1)
        + ", column "
        + (column + 1)
        + ": "
        + reason
        + "\n  "
        + line.replaceAll("\\p{Cc}", " ")
        + "\n  "
        + " ".repeat(lead.codePointCount(0, lead.length()))
        + "^".repeat(Math.max(1, query.codePointCount(offset, Math.min(end, offset + length))));
  }

  /**
   * The parser tries alternatives by catching this, and where it was thrown tells a user nothing.
   */
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
