package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import org.jspecify.annotations.Nullable;

/** IPv4 addresses in values, and blocks of addresses in queries. */
public final class Addresses {
  /** The first and last of some addresses. An IPv4 address is the low 32 bits of its mapping. */
  public record Block(Ipv6 first, Ipv6 last) {}

  private Addresses() {}

  /** The address as an unsigned 32-bit number, or -1. Leading zeros are allowed and not octal. */
  public static long parseIpv4(byte[] bytes, int from, int to) {
    long address = 0;
    int at = from;
    for (int part = 0; part < 4; part++) {
      if (part > 0 && (at == to || bytes[at++] != '.')) {
        return -1;
      }
      int start = at;
      int octet = 0;
      while (at < to && octet <= 255 && Digits.isDigit(bytes[at])) {
        octet = octet * 10 + bytes[at++] - '0';
      }
      if (at == start || octet > 255) {
        return -1;
      }
      address = address << 8 | octet;
    }
    return at == to ? address : -1;
  }

  /** The addresses of {@code 10.0.0.0/8}, {@code fd00::/8} or a lone address, or null. */
  public static @Nullable Block parseBlock(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    int slash = Bytes.indexOf(bytes, 0, bytes.length, (byte) '/');
    int end = slash < 0 ? bytes.length : slash;
    Ipv6Reader reader = new Ipv6Reader();
    long ipv4 = parseIpv4(bytes, 0, end);
    int width = ipv4 >= 0 ? 32 : 128;
    long prefix = slash < 0 ? width : Digits.parse(bytes, slash + 1, bytes.length);
    if ((ipv4 < 0 && !reader.read(bytes, 0, end)) || prefix < 0 || prefix > width) {
      return null;
    }
    long high = ipv4 < 0 ? reader.high() : 0;
    long low = ipv4 < 0 ? reader.low() : Ipv6Reader.IPV4_MAPPED | ipv4;
    long highMask = lowBits(width - prefix - 64);
    long lowMask = lowBits(width - prefix);
    return new Block(
        new Ipv6(high & ~highMask, low & ~lowMask), new Ipv6(high | highMask, low | lowMask));
  }

  private static long lowBits(long count) {
    return count <= 0 ? 0 : count >= 64 ? -1 : (1L << count) - 1;
  }
}
