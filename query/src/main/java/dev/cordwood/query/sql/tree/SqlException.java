package dev.cordwood.query.sql.tree;

/** SQL that is refused. The message says what to change. */
public final class SqlException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int MOST_SHOWN = 80;

  public SqlException(String reason) {
    super(reason);
  }

  public static SqlException unsupported(Object what) {
    String text = what.toString().strip();
    return new SqlException(
        (text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text)
            + " is not supported");
  }
}
