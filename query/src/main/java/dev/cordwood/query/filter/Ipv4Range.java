package dev.cordwood.query.filter;

import dev.cordwood.query.value.Addresses;
import dev.cordwood.storage.column.NumberColumn;

/** {@code ipv4_range(...)} */
record Ipv4Range(long min, long max) implements ValueTest {
  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    long address = Addresses.parseIpv4(bytes, from, to);
    return address >= 0 && address >= min && address <= max;
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return Addresses.parseIpv4(bytes, from, to) < 0 ? Verdict.NONE : Verdict.SOME;
  }

  @Override
  public NumberSpan span(NumberColumn.Kind kind, int scale) {
    return kind == NumberColumn.Kind.IPV4
        ? new NumberSpan(min, max, NumberSpan.Fit.EXACT)
        : NumberSpan.EMPTY;
  }
}
