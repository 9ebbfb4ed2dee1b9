package dev.cordwood.query.value;

import java.util.StringJoiner;

/** An IPv6 address as two unsigned halves. IPv4 addresses are mapped into {@code ::ffff:0:0/96}. */
public record Ipv6(long high, long low) implements Comparable<Ipv6> {
  @Override
  public int compareTo(Ipv6 other) {
    return compareToHalves(other.high, other.low);
  }

  public int compareToHalves(long otherHigh, long otherLow) {
    return high != otherHigh
        ? Long.compareUnsigned(high, otherHigh)
        : Long.compareUnsigned(low, otherLow);
  }

  /** All eight groups, with no {@code ::}. */
  @Override
  public String toString() {
    StringJoiner groups = new StringJoiner(":");
    for (int group = 0; group < 8; group++) {
      groups.add(Long.toHexString((group < 4 ? high : low) >>> (48 - 16 * (group % 4)) & 0xffff));
    }
    return groups.toString();
  }
}
