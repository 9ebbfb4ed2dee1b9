package dev.cordwood.query.transform;

import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TemplateColumn;

/** Finds the values of numbered fields in a text. It serves one thread. */
public interface FieldFinder {
  /** Takes values that are valid only during the call. Of two for one field, the later counts. */
  @FunctionalInterface
  interface Sink {
    void found(int field, byte[] bytes, int from, int to);
  }

  /** Reports a value that needs no decoding as a range of the text's own array. */
  void find(Slice text, Sink sink);

  /**
   * True only if {@link #find}, given any value of this template, finds what it finds in the
   * template itself, with the value's variables in place of the placeholders.
   */
  default boolean worksOnTemplate(Slice template, TemplateColumn column) {
    return false;
  }
}
