package dev.cordwood.query.batch;

import dev.cordwood.query.filter.Columns;
import dev.cordwood.storage.block.Block;
import org.jspecify.annotations.Nullable;

/** A set of named columns, often defined by a small change to another one. */
interface Layer extends Columns {
  /** The block that the field comes from unchanged, if there is one. */
  default @Nullable Block storedIn(String field) {
    return null;
  }

  /** The same columns with nothing decoded yet; null unless storage can give them all again. */
  default @Nullable Layer unloaded() {
    return null;
  }
}
