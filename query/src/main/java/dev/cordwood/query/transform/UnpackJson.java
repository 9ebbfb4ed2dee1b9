package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;
import java.util.List;

/** {@code unpack_json}. A value has fields only if it is one object, from its first byte on. */
final class UnpackJson implements Unpack.Syntax {
  private final JsonScanner scanner;

  UnpackJson(List<String> preservedKeys) {
    scanner = new JsonScanner(preservedKeys);
  }

  @Override
  public void parse(Slice text, FieldList.Visitor visitor) {
    if (startsObject(text)) {
      scanner.scan(text.bytes(), text.from(), text.to(), visitor);
    }
  }

  /** Variables may be anywhere in a string that is no key, and numbers also outside of strings. */
  @Override
  public boolean worksOnTemplate(Slice template) {
    if (!startsObject(template)) {
      return true;
    }
    boolean inString = false;
    boolean stringHasVariable = false;
    for (int at = template.from(); at < template.to(); at++) {
      byte b = template.bytes()[at];
      if (b == '"') {
        inString = !inString;
        stringHasVariable &= !inString;
      } else if (b == '\\') {
        return false;
      } else if (inString) {
        stringHasVariable |= Digits.isDigit(b);
      } else if (b == Templates.HEX_WORD
          || b == Templates.OTHER_WORD
          || (b == ':' && stringHasVariable)) {
        return false;
      }
    }
    return true;
  }

  private static boolean startsObject(Slice text) {
    return !text.isEmpty() && text.bytes()[text.from()] == '{';
  }
}
