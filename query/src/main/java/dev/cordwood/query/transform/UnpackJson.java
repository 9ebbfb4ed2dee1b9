package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Bytes;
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
  public boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    if (!startsObject(template)) {
      return true;
    }
    if (Quoted.hasEscape(template)) {
      return false;
    }
    byte[] bytes = template.bytes();
    int to = template.to();
    if (!digitsInKeys
        && Bytes.indexOf(bytes, template.from(), to, Templates.HEX_WORD) < 0
        && Bytes.indexOf(bytes, template.from(), to, Templates.OTHER_WORD) < 0) {
      return true;
    }
    int quote = template.from();
    boolean inString = true;
    for (int at = Templates.nextDigit(bytes, quote, to);
        at < to;
        at = Templates.nextDigit(bytes, at + 1, to)) {
      // Moves to the first quote after the placeholder. The brace at the start counts as a closing
      // one.
      while (quote < at) {
        int next = Bytes.indexOf(bytes, quote + 1, to, (byte) '"');
        quote = next < 0 ? to : next;
        inString = !inString;
      }
      boolean mayBeInKey = quote + 1 < to && (bytes[quote + 1] == ':' || bytes[quote + 1] <= ' ');
      if (inString ? (digitsInKeys && mayBeInKey) : bytes[at] != Templates.NUMBER) {
        return false;
      }
    }
    return true;
  }

  private static boolean startsObject(Slice text) {
    return !text.isEmpty() && text.bytes()[text.from()] == '{';
  }
}
