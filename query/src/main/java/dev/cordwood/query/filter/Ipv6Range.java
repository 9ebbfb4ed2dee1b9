package dev.cordwood.query.filter;

import dev.cordwood.query.value.Ipv6;
import dev.cordwood.query.value.Ipv6Reader;
import dev.cordwood.storage.column.NumberColumn;
import org.jspecify.annotations.Nullable;

/** {@code ipv6_range(...)}, in which IPv4 addresses count as their mappings. */
record Ipv6Range(Ipv6 min, Ipv6 max) implements ValueTest {
  private static final ThreadLocal<Ipv6Reader> READER = ThreadLocal.withInitial(Ipv6Reader::new);

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    Ipv6Reader address = READER.get();
    return address.read(bytes, from, to)
        && address.compareToAddress(min) >= 0
        && address.compareToAddress(max) <= 0;
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public @Nullable NumberSpan span(NumberColumn.Kind kind, int scale) {
    return kind == NumberColumn.Kind.IPV4 ? null : NumberSpan.EMPTY;
  }
}
