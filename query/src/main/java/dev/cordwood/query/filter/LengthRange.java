package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.Utf8;

/** {@code len_range(min, max)} in code points, which also tells empty values from others. */
record LengthRange(long min, long max) implements ValueTest {
  static final LengthRange EMPTY = new LengthRange(0, 0);
  static final LengthRange NOT_EMPTY = new LengthRange(1, Long.MAX_VALUE);

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    // A character takes one to four bytes, which often settles it.
    Verdict verdict = judge((to - from + 3) / 4, to - from);
    if (verdict != Verdict.SOME) {
      return verdict == Verdict.ALL;
    }
    int length = length(bytes, from, to);
    return length >= min && length <= max;
  }

  private static int length(byte[] bytes, int from, int to) {
    int length = 0;
    for (int at = from; at < to; length++) {
      at += bytes[at] >= 0 ? 1 : Utf8.width(Utf8.codePointAt(bytes, at, to));
    }
    return length;
  }

  private Verdict judge(int shortest, int longest) {
    if (longest < min || shortest > max) {
      return Verdict.NONE;
    }
    return shortest >= min && longest <= max ? Verdict.ALL : Verdict.SOME;
  }

  @Override
  public Effort effort() {
    return Effort.GLANCE;
  }

  @Override
  public Verdict judgePresent() {
    return judge(1, Integer.MAX_VALUE);
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    Verdict verdict = judgePresent();
    return verdict != Verdict.SOME ? verdict : judge(length(bytes, from, to), Integer.MAX_VALUE);
  }
}
