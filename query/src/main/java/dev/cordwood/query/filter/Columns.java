package dev.cordwood.query.filter;

import dev.cordwood.storage.column.Column;
import java.util.List;

/** The rows that a filter looks at. It asks only for the columns that it needs, perhaps often. */
public interface Columns {
  List<String> fieldNames();

  /** A field's values, which are all empty if no row has it. */
  Column column(String field);
}
