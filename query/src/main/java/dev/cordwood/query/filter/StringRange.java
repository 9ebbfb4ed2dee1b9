package dev.cordwood.query.filter;

import dev.cordwood.storage.token.Templates;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** From {@code min} to just before {@code max} in byte order. A null {@code max} is no limit. */
record StringRange(byte[] min, byte @Nullable [] max) implements ValueTest {
  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return Arrays.compareUnsigned(bytes, from, to, min, 0, min.length) >= 0
        && (max == null || Arrays.compareUnsigned(bytes, from, to, max, 0, max.length) < 0);
  }

  @Override
  public Effort effort() {
    return Effort.GLANCE;
  }

  /** The text before the first placeholder decides, unless a bound goes on from it. */
  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    int known = Templates.nextDigit(bytes, from, to);
    return goesOnFrom(min, bytes, from, known)
            || (max != null && goesOnFrom(max, bytes, from, known))
        ? Verdict.SOME
        : Verdict.of(matches(bytes, from, to));
  }

  private static boolean goesOnFrom(byte[] bound, byte[] bytes, int from, int to) {
    return bound.length > to - from && Arrays.equals(bytes, from, to, bound, 0, to - from);
  }
}
