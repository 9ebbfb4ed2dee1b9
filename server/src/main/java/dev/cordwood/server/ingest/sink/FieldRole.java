package dev.cordwood.server.ingest.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.block.Fields;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** What a mapping says about one field name, worked out once, and its value in the current row. */
final class FieldRole {
  static final Comparator<FieldRole> BY_NAME = (a, b) -> Arrays.compareUnsigned(a.name, b.name);

  final byte[] name;

  /** Whether the row's own value is left out. */
  final boolean ignored;

  final boolean decolorized;

  /** The field that followed this one the last time, and so most likely does again. */
  @Nullable FieldRole next;

  /** The one that followed before that. */
  @Nullable FieldRole otherNext;

  /** A span of this name that the list of fields with the number {@link #keptIn} keeps. */
  long keptName;

  long keptIn;

  /** The number of the last row that had a value for this field; the value is a span. */
  long row;

  long value;

  /** The number of the last row in which the field was one of the protocol's stream labels. */
  long labelRow;

  long labelValue;

  /** The number of the last row whose list of fields has this one. */
  long listedRow;

  /** The field's number in the batch, valid while the batch is {@link #batch}. */
  int field;

  long batch;

  private byte @Nullable [] opening;

  FieldRole(String text, RowMapping mapping) {
    name = text.getBytes(UTF_8);
    ignored = Fields.isReserved(text) || RowMapping.matches(mapping.ignoredFields(), text);
    decolorized = RowMapping.matches(mapping.decolorizedFields(), text);
  }

  /** What stands before this field's value in a {@link StreamText}. */
  byte[] opening() {
    if (opening == null) {
      opening = StreamText.opening(name);
    }
    return opening;
  }
}
