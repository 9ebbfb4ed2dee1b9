package dev.cordwood.query.transform;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;

/**
 * {@code unpack_logfmt}. Spaces part the fields, and a name alone has the empty value. Text that
 * clings to a closing quote ends the line.
 */
final class UnpackLogfmt implements Unpack.Syntax {
  private final Slice unquoted = new Slice();

  @Override
  public void parse(Slice text, FieldList.Visitor visitor) {
    byte[] bytes = text.bytes();
    int to = text.to();
    for (int at = text.from(); at < to; at++) {
      int nameFrom = at;
      while (at < to && bytes[at] != '=' && bytes[at] != ' ') {
        at++;
      }
      int nameTo = at;
      if (at == to || bytes[at] == ' ') {
        report(bytes, nameFrom, nameTo, bytes, at, at, visitor);
        continue;
      }
      at = Quoted.read(bytes, nameTo + 1, to, unquoted);
      if (at >= 0) {
        report(bytes, nameFrom, nameTo, unquoted.bytes(), unquoted.from(), unquoted.to(), visitor);
        if (at < to && bytes[at] != ' ') {
          return;
        }
      } else {
        int space = Bytes.indexOf(bytes, nameTo + 1, to, (byte) ' ');
        at = space < 0 ? to : space;
        report(bytes, nameFrom, nameTo, bytes, nameTo + 1, at, visitor);
      }
    }
  }

  private static void report(
      byte[] name,
      int nameFrom,
      int nameTo,
      byte[] value,
      int from,
      int to,
      FieldList.Visitor visitor) {
    int first = nameFrom;
    int end = nameTo;
    while (first < end && isSpace(name[first])) {
      first++;
    }
    while (first < end && isSpace(name[end - 1])) {
      end--;
    }
    if (first < end) {
      visitor.field(name, first, end, value, from, to);
    }
  }

  private static boolean isSpace(byte b) {
    return b >= '\t' && b <= '\r';
  }

  @Override
  public boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    if (Quoted.hasEscape(template)) {
      return false;
    }
    if (!digitsInKeys) {
      return true;
    }
    boolean[] namesAreFixed = {true};
    parse(
        template,
        (name, from, to, _, _, _) -> namesAreFixed[0] &= Templates.nextDigit(name, from, to) == to);
    return namesAreFixed[0];
  }
}
