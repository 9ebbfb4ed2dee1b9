package dev.cordwood.storage.block;

/** The names of the fields that have a meaning of their own. */
public final class Fields {
  public static final String TIME = "_time";
  public static final String MESSAGE = "_msg";
  public static final String STREAM = "_stream";
  public static final String STREAM_ID = "_stream_id";

  private Fields() {}

  /** Whether storage supplies the field itself, so that a row cannot set it like any other. */
  public static boolean isReserved(String name) {
    return name.equals(TIME) || name.equals(STREAM) || name.equals(STREAM_ID);
  }
}
