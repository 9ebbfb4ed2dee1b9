package dev.cordwood.query.transform;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;

/** Tells whether all the values of a template are the same JSON object but for their variables. */
public final class JsonTemplates {
  private JsonTemplates() {}

  /** Variables may be anywhere in a string that is no key, and numbers also outside of strings. */
  public static boolean keepsShape(Slice template, boolean digitsInKeys) {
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

  static boolean startsObject(Slice text) {
    return !text.isEmpty() && text.bytes()[text.from()] == '{';
  }
}
