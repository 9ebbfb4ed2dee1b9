package dev.cordwood.storage.token;

import dev.cordwood.storage.bytes.Utf8;
import java.util.function.LongPredicate;

/** The tokens that a value must have if it contains some text: the question to a token filter. */
public final class Tokens {
  /** Rules nothing out. */
  public static final Tokens NONE = new Tokens(new long[0], false);

  private final long[] hashes;
  private final boolean needsRegularText;

  private Tokens(long[] hashes, boolean needsRegularText) {
    this.hashes = hashes;
    this.needsRegularText = needsRegularText;
  }

  /**
   * The tokens of every value that contains {@code text}.
   *
   * @param boundedStart if the text starts with a letter or digit, no letter or digit precedes it
   * @param boundedEnd if the text ends with a letter or digit, no letter or digit follows it
   * @param anyCase the value may have the text in another case
   */
  public static Tokens of(byte[] text, boolean boundedStart, boolean boundedEnd, boolean anyCase) {
    if (!Utf8.isValid(text, 0, text.length)) {
      return NONE;
    }
    int from = 0;
    int to = text.length;
    while (!boundedStart
        && from < to
        && Character.isLetterOrDigit(Utf8.codePointAt(text, from, to))) {
      from += Utf8.width(Utf8.codePointAt(text, from, to));
    }
    while (!boundedEnd
        && from < to
        && Character.isLetterOrDigit(Utf8.codePointBefore(text, from, to))) {
      to -= Utf8.width(Utf8.codePointBefore(text, from, to));
    }
    TokenHashes found = new TokenHashes();
    found.addText(text, from, to);
    long[] hashes = new long[found.size()];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = found.get(i);
      if (hashes[i] == TokenHashes.IRREGULAR) {
        return NONE;
      }
    }
    boolean ascii = true;
    for (byte b : text) {
      ascii &= b >= 0;
    }
    return new Tokens(hashes, anyCase || !ascii);
  }

  public boolean isEmpty() {
    return hashes.length == 0;
  }

  /** Whether values with the token hashes that {@code filter} admits may contain the text. */
  public boolean mayBeIn(LongPredicate filter) {
    for (long hash : hashes) {
      if (!filter.test(hash)) {
        return needsRegularText && filter.test(TokenHashes.IRREGULAR);
      }
    }
    return true;
  }
}
