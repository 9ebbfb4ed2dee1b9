package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.Ipv4;
import java.util.HexFormat;

/** Reads IPv6 addresses and holds the last one, without creating objects. One thread uses it. */
public final class Ipv6Reader {
  static final long IPV4_MAPPED = 0xffffL << 32;

  private final int[] groups = new int[8];
  private long high;
  private long low;

  /**
   * An IPv4 address without leading zeros reads as {@code ::ffff:a.b.c.d}. A {@code %zone} is
   * ignored.
   */
  public boolean read(byte[] bytes, int from, int to) {
    long ipv4 = Ipv4.parse(bytes, from, to);
    if (ipv4 >= 0) {
      high = 0;
      low = IPV4_MAPPED | ipv4;
      return true;
    }
    int percent = Bytes.indexOf(bytes, from, to, (byte) '%');
    return percent != to - 1 && readGroups(bytes, from, percent < 0 ? to : percent);
  }

  public long high() {
    return high;
  }

  public long low() {
    return low;
  }

  public int compareToAddress(Ipv6 other) {
    return -other.compareToHalves(high, low);
  }

  private boolean readGroups(byte[] bytes, int from, int to) {
    boolean startsWithGap = to - from >= 2 && bytes[from] == ':' && bytes[from + 1] == ':';
    int gap = startsWithGap ? 0 : -1;
    int count = 0;
    for (int at = startsWithGap ? from + 2 : from; at < to; ) {
      int start = at;
      int group = 0;
      while (at < to && at - start < 4 && HexFormat.isHexDigit(bytes[at])) {
        group = group << 4 | HexFormat.fromHexDigit(bytes[at++]);
      }
      if (at < to && bytes[at] == '.') {
        long ipv4 = Ipv4.parse(bytes, start, to);
        if (ipv4 < 0 || count > 6) {
          return false;
        }
        groups[count++] = (int) (ipv4 >>> 16);
        groups[count++] = (int) (ipv4 & 0xffff);
        break;
      }
      if (at == start || count == 8 || (at < to && (bytes[at++] != ':' || at == to))) {
        return false;
      }
      groups[count++] = group;
      if (at < to && bytes[at] == ':' && gap < 0) {
        gap = count;
        at++;
      }
    }
    if ((gap < 0) != (count == 8)) {
      return false;
    }
    high = 0;
    low = 0;
    for (int i = 0; i < count; i++) {
      int place = i < gap ? i : i + 8 - count;
      long bits = (long) groups[i] << (48 - 16 * (place % 4));
      high |= place < 4 ? bits : 0;
      low |= place < 4 ? 0 : bits;
    }
    return true;
  }
}
