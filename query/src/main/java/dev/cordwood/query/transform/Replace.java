package dev.cordwood.query.transform;

import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.bytes.Bytes;

/** {@code replace}. Empty text is found nowhere. */
final class Replace {
  private Replace() {}

  static Rewrite of(Transform.Replace pipe, Allowance allowance) {
    byte[] old = pipe.old().bytes();
    byte[] replacement = pipe.replacement().bytes();
    long limit = old.length == 0 ? 0 : pipe.limit();
    return Rewrite.ofValue(
        pipe.field(),
        pipe.field(),
        allowance,
        (value, out) -> {
          int start = out.length();
          int at = value.from();
          for (long left = limit; left > 0; left--) {
            int found = Bytes.indexOf(value.bytes(), at, value.to(), old);
            if (found < 0) {
              break;
            }
            out.append(value.bytes(), at, found);
            out.append(replacement);
            allowance.checkValue(out, start);
            at = found + old.length;
          }
          out.append(value.bytes(), at, value.to());
        });
  }
}
