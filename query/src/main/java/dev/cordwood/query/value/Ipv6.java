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

  /** As in RFC 5952, the first longest run of zero groups is {@code ::}. */
  @Override
  public String toString() {
    StringJoiner groups = new StringJoiner(":", ":", ":");
    for (int group = 0; group < 8; group++) {
      groups.add(Long.toHexString((group < 4 ? high : low) >>> (48 - 16 * (group % 4)) & 0xffff));
    }
    String full = groups.toString();
    for (int zeros = 8; zeros >= 2; zeros--) {
      String run = ":" + "0:".repeat(zeros);
      int at = full.indexOf(run);
      if (at >= 0) {
        return inner(full.substring(0, at + 1))
            + "::"
            + inner(full.substring(at + run.length() - 1));
      }
    }
    return inner(full);
  }

  /** Groups without the colons around them. */
  private static String inner(String groups) {
    return groups.length() == 1 ? "" : groups.substring(1, groups.length() - 1);
  }
}
