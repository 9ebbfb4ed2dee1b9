package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import java.util.Map;

/**
 * How a sender's fields become rows.
 *
 * @param timeFields the first of these that has a value is the time
 * @param messageFields the first of these that has a value is renamed to {@code _msg}
 * @param streamFields if empty, the protocol's labels or the row's {@code _stream} name them
 * @param ignoredFields names, or prefixes that end in {@code *}; likewise {@code decolorizedFields}
 * @param extraFields are added to each row, in place of its own of those names
 * @param preservedKeys JSON objects that are not flattened
 * @param debug whether rows are only logged
 */
public record RowMapping(
    Tenant tenant,
    List<String> timeFields,
    List<String> messageFields,
    List<String> streamFields,
    List<String> ignoredFields,
    List<String> decolorizedFields,
    Map<String, String> extraFields,
    List<String> preservedKeys,
    boolean debug) {

  public static final RowMapping DEFAULT =
      of(Tenant.DEFAULT, List.of(), List.of(), List.of(), List.of(), List.of());

  /** Throws an IllegalArgumentException, worded for the sender, for a name that cannot be used. */
  public RowMapping {
    for (String name : streamFields) {
      if (name.contains("=") || name.contains("}")) {
        throw new IllegalArgumentException(
            "the stream field " + Refusal.excerpt(name) + " cannot have = or } in its name");
      }
    }
    for (String name : extraFields.keySet()) {
      if (Fields.isReserved(name)) {
        throw new IllegalArgumentException(name + " cannot be an extra field");
      }
    }
  }

  /** What a protocol does unless the request says otherwise. */
  public static RowMapping of(
      Tenant tenant,
      List<String> timeFields,
      List<String> messageFields,
      List<String> streamFields,
      List<String> ignoredFields,
      List<String> preservedKeys) {
    return new RowMapping(
        tenant,
        timeFields,
        messageFields,
        streamFields,
        ignoredFields,
        List.of(),
        Map.of(),
        preservedKeys,
        false);
  }

  static boolean matches(List<String> patterns, String name) {
    for (String pattern : patterns) {
      if (pattern.endsWith("*")
          ? name.regionMatches(0, pattern, 0, pattern.length() - 1)
          : name.equals(pattern)) {
        return true;
      }
    }
    return false;
  }
}
