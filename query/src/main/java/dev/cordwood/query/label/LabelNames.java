package dev.cordwood.query.label;

import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The names of labels, which have only ASCII letters, digits and underscores. */
public final class LabelNames {
  public static final String ERROR = "__error__";
  public static final String ERROR_DETAILS = "__error_details__";
  public static final String JSON_ERROR = "JSONParserErr";
  public static final String LOGFMT_ERROR = "LogfmtParserErr";
  public static final Set<String> PARSER_ERRORS = Set.of(JSON_ERROR, LOGFMT_ERROR);
  public static final String SERVICE = "service_name";
  public static final String LEVEL = "detected_level";

  /** What a parser adds to a name that a stored label has. */
  public static final String EXTRACTED = "_extracted";

  private LabelNames() {}

  /** A field's or key's label: other characters become underscores, and one leads a digit. */
  public static String of(String field) {
    if (isValid(field)) {
      return field;
    }
    StringBuilder label = new StringBuilder();
    if (!field.isEmpty() && Digits.isDigit(field.charAt(0))) {
      label.append('_');
    }
    for (int at = 0; at < field.length(); at += Character.charCount(field.codePointAt(at))) {
      label.append(isNamePart(field.charAt(at)) ? field.charAt(at) : '_');
    }
    return label.toString();
  }

  public static boolean isValid(String name) {
    for (int at = 0; at < name.length(); at++) {
      if (!isNamePart(name.charAt(at))) {
        return false;
      }
    }
    return !name.isEmpty() && !Digits.isDigit(name.charAt(0));
  }

  public static boolean isNamePart(int character) {
    return (character >= 'a' && character <= 'z')
        || (character >= 'A' && character <= 'Z')
        || (character >= '0' && character <= '9')
        || character == '_';
  }

  public static boolean isDerived(String label) {
    return label.equals(SERVICE) || label.equals(LEVEL);
  }

  /** The labels of a stream, without those of the fields that are not {@code visible}. */
  public static SortedMap<String, String> ofStream(Slice stream, Predicate<String> visible) {
    SortedMap<String, String> found = new TreeMap<>();
    StreamLabels labels = new StreamLabels();
    for (labels.reset(stream); labels.next(); ) {
      String field = labels.name().toString();
      if (visible.test(field)) {
        found.putIfAbsent(of(field), labels.value().toString());
      }
    }
    return found;
  }
}
