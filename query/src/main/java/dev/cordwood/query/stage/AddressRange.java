package dev.cordwood.query.stage;

import dev.cordwood.query.value.Addresses;
import dev.cordwood.query.value.Ipv6;
import dev.cordwood.query.value.Ipv6Reader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.util.HexFormat;

/** The argument of {@code ip(...)}: an address, a CIDR block or {@code first-last}. */
public record AddressRange(Ipv6 first, Ipv6 last, boolean sixes) {
  /** Throws IllegalArgumentException, with the reason, if the text is none of these. */
  public static AddressRange parse(String text) {
    String[] ends = text.split("-", -1);
    Addresses.Block from = Addresses.parseBlock(ends[0]);
    Addresses.Block to = ends.length == 2 ? Addresses.parseBlock(ends[1]) : from;
    if (from == null
        || to == null
        || ends.length > 2
        || (ends.length == 2 && text.contains("/"))
        || from.first().compareTo(to.last()) > 0) {
      throw new IllegalArgumentException(
          "ip() takes an address, a block such as 10.0.0.0/8, or a range such as 10.0.0.1-10.0.0.9");
    }
    return new AddressRange(from.first(), to.last(), text.contains(":"));
  }

  /** Whether the text has an address of the range anywhere. */
  boolean isIn(Slice text, Ipv6Reader reader) {
    byte[] bytes = text.bytes();
    int to = text.to();
    for (int start = text.from(); start < to; ) {
      int end = start;
      while (end < to && isPart(bytes[end])) {
        end++;
      }
      if (end - start > 1
          && (!sixes || Bytes.indexOf(bytes, start, end, (byte) ':') >= 0)
          && reader.read(bytes, start, end)
          && reader.compareToAddress(first) >= 0
          && reader.compareToAddress(last) <= 0) {
        return true;
      }
      start = end + 1;
    }
    return false;
  }

  private boolean isPart(byte b) {
    return b == '.' || Digits.isDigit(b) || (sixes && (b == ':' || HexFormat.isHexDigit(b)));
  }
}
