package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;

/** The one spelling of an IPv4 address that a {@link NumberColumn} holds. */
public final class Ipv4 {
  private Ipv4() {}

  public static void append(long address, ByteBuilder out) {
    byte[] bytes = out.reserve(16);
    int at = out.length();
    for (int shift = 24; shift >= 0; shift -= 8) {
      int octet = (int) (address >>> shift) & 0xff;
      if (octet >= 100) {
        bytes[at++] = (byte) ('0' + octet / 100);
      }
      if (octet >= 10) {
        bytes[at++] = (byte) ('0' + octet / 10 % 10);
      }
      bytes[at++] = (byte) ('0' + octet % 10);
      bytes[at++] = '.';
    }
    out.setLength(at - 1);
  }

  /** The address that {@link #append} would print as this range, or -1. */
  public static long parse(byte[] bytes, int from, int to) {
    long address = 0;
    int at = from;
    for (int part = 0; part < 4; part++) {
      if (part > 0 && (at == to || bytes[at++] != '.')) {
        return -1;
      }
      int start = at;
      int octet = 0;
      while (at < to && at - start < 3 && Digits.isDigit(bytes[at])) {
        octet = octet * 10 + bytes[at++] - '0';
      }
      if (at == start || octet > 255 || (bytes[start] == '0' && at - start > 1)) {
        return -1;
      }
      address = address << 8 | octet;
    }
    return at == to ? address : -1;
  }
}
