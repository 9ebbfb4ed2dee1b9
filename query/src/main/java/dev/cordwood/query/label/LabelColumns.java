package dev.cordwood.query.label;

import dev.cordwood.query.tree.FieldPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a batch in a LogQL pipeline, beside {@code _time}, {@code _stream} and the line in
 * {@code _msg}. Their prefixes keep labels apart from those and from the names of stored fields.
 */
public final class LabelColumns {
  private static final String VALUE = "$";
  private static final String PARSED = "$$";
  private static final String DERIVED = "$~";

  /** All the columns that describe labels. */
  public static final FieldPattern ALL = FieldPattern.startingWith(VALUE);

  public static final FieldPattern ALL_DERIVED = FieldPattern.startingWith(DERIVED);

  /** The number that {@code unwrap} has read. */
  public static final String SAMPLE = "sample";

  /** Not empty where the sample is NaN, which stats functions pass over and LogQL's do not. */
  public static final String NOT_A_NUMBER = "nan";

  private LabelColumns() {}

  public static String value(String label) {
    return VALUE + label;
  }

  /** Not empty in the rows where a stage has set the label, if only to nothing. */
  public static String parsed(String label) {
    return PARSED + label;
  }

  /**
   * What stands for {@code service_name} or {@code detected_level} where a row lacks it. No batch
   * lists this column, so it shows only where a query names the label.
   */
  public static String derived(String label) {
    return DERIVED + label;
  }

  /** All the columns that describe a label. */
  public static List<String> of(String label) {
    return LabelNames.isDerived(label)
        ? List.of(value(label), parsed(label), derived(label))
        : List.of(value(label), parsed(label));
  }

  /** The label whose values the column has, if it is such a column. */
  public static @Nullable String labelOf(String column) {
    boolean hasValues =
        column.startsWith(VALUE) && !column.startsWith(PARSED) && !column.startsWith(DERIVED);
    return hasValues ? column.substring(VALUE.length()) : null;
  }

  /** The label whose {@link #parsed} marks the column has, if it is such a column. */
  public static @Nullable String markedBy(String column) {
    return column.startsWith(PARSED) ? column.substring(PARSED.length()) : null;
  }
}
