package dev.cordwood.storage.block;

import java.util.Comparator;

/** The names of the fields that have a meaning of their own. */
public final class Fields {
  public static final String TIME = "_time";
  public static final String MESSAGE = "_msg";
  public static final String STREAM = "_stream";
  public static final String STREAM_ID = "_stream_id";

  /** The order of a block's fields after the reserved ones: the message, then by name. */
  public static final Comparator<String> ORDER =
      Comparator.comparing((String name) -> !name.equals(MESSAGE))
          .thenComparing(Comparator.naturalOrder());

  private Fields() {}

  /** Whether storage supplies the field itself, so that a row cannot set it like any other. */
  public static boolean isReserved(String name) {
    return name.equals(TIME) || name.equals(STREAM) || name.equals(STREAM_ID);
  }
}
