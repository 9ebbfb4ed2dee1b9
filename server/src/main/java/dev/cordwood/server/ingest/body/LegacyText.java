package dev.cordwood.server.ingest.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.bytes.Utf8;
import java.nio.charset.Charset;

/** Turns a record in an older character set into UTF-8, and leaves any other as it is. */
public final class LegacyText {
  /** Reads Windows-1252, which includes Latin-1. */
  public static final LegacyText WESTERN = new LegacyText(Charset.forName("windows-1252"), false);

  private final Charset charset;
  private final boolean declared;

  private LegacyText(Charset charset, boolean declared) {
    this.charset = charset;
    this.declared = declared;
  }

  /** Reads what is not valid UTF-8 in the named set, if that is a known one that extends ASCII. */
  public static LegacyText declared(String charsetName) {
    try {
      Charset charset = Charset.forName(charsetName);
      boolean western = WESTERN.charset.contains(charset) || charset.name().equals("ISO-8859-1");
      return (western || charset.name().startsWith("UTF"))
          ? WESTERN
          : new LegacyText(charset, true);
    } catch (IllegalArgumentException _) {
      return WESTERN;
    }
  }

  /** Points the slice at UTF-8 if it was in the older set, and says whether it was. */
  public boolean repair(Slice record) {
    byte[] bytes = record.bytes();
    if (isAscii(bytes, record.from(), record.to())
        || !isLegacy(bytes, record.from(), record.to())) {
      return false;
    }
    byte[] utf8 = new String(bytes, record.from(), record.length(), charset).getBytes(UTF_8);
    record.set(utf8, 0, utf8.length);
    return true;
  }

  private static boolean isAscii(byte[] bytes, int from, int to) {
    long seen = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      seen |= Bytes.getLong(bytes, at);
    }
    return ((seen | Bytes.getPartialLong(bytes, at, to)) & Bytes.HIGH_BITS) == 0;
  }

  /** Western text hardly ever spells a UTF-8 sequence, so a record with one is damaged UTF-8. */
  private boolean isLegacy(byte[] bytes, int from, int to) {
    if (declared) {
      return !Utf8.isValid(bytes, from, to);
    }
    for (int at = from; at < to; at++) {
      if (bytes[at] < 0 && Utf8.codePointAt(bytes, at, to) != Utf8.MALFORMED) {
        return false;
      }
    }
    return true;
  }
}
