package dev.cordwood.storage.index;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.SectionReader;
import dev.cordwood.storage.token.TokenHashes;
import java.util.Arrays;

/**
 * A Bloom filter of a chunk's tokens, with about 0.4% false positives. It is cut into equal pages
 * of at most {@value #LARGEST_PAGE} bytes, each a section of its own that has all {@value #PROBES}
 * bits of its tokens. So a probe reads one page, and a flipped bit cannot hide a row.
 */
public final class TokenFilter {
  private static final int BITS_PER_TOKEN = 12;
  private static final int PROBES = 7;
  private static final int LARGEST_PAGE = 256;

  // Nearly free, and makes the filters of few tokens nearly exact.
  private static final int EXTRA_BYTES = 8;

  private static final long MULTIPLIER = 0xd1342543de82ef95L;

  private TokenFilter() {}

  public static void write(TokenHashes tokens, ByteBuilder out) {
    int bytes = Math.toIntExact((long) tokens.size() * BITS_PER_TOKEN / 8 + EXTRA_BYTES);
    int pages = Math.ceilDiv(bytes, LARGEST_PAGE - Checksums.BYTES);
    int contentBytes = Math.ceilDiv(bytes, pages);
    int pageBytes = contentBytes + Checksums.BYTES;
    int start = out.length();
    byte[] filter = out.reserve(pages * pageBytes);
    Arrays.fill(filter, start, start + pages * pageBytes, (byte) 0);
    for (int i = 0; i < tokens.size(); i++) {
      long hash = tokens.get(i);
      int page = start + scale(hash, pages) * pageBytes;
      for (int probe = 0; probe < PROBES; probe++) {
        hash *= MULTIPLIER;
        int bit = scale(hash, 8 * contentBytes);
        filter[page + (bit >>> 3)] |= (byte) (1 << (bit & 7));
      }
    }
    for (int page = start; page < start + pages * pageBytes; page += pageBytes) {
      out.setLength(page + contentBytes);
      Checksums.seal(out, page);
    }
  }

  /** Whether the filter of {@code length} bytes at {@code position} may hold the token. */
  public static boolean mayContain(SectionReader file, long position, int length, long token) {
    int pages = Math.ceilDiv(length, LARGEST_PAGE);
    int pageBytes = length / pages;
    ByteReader page = file.read(position + (long) scale(token, pages) * pageBytes, pageBytes);
    long hash = token;
    for (int probe = 0; probe < PROBES; probe++) {
      hash *= MULTIPLIER;
      int bit = scale(hash, 8 * page.remaining());
      if ((page.array()[bit >>> 3] & 1 << (bit & 7)) == 0) {
        return false;
      }
    }
    return true;
  }

  /** Reads every page, which throws if one is damaged. */
  public static void verify(SectionReader file, long position, int length) {
    int pages = Math.ceilDiv(length, LARGEST_PAGE);
    for (long page = 0; page < pages; page++) {
      file.read(position + page * (length / pages), length / pages);
    }
  }

  /** Maps the upper half of a hash evenly onto {@code [0, bound)}. */
  private static int scale(long hash, int bound) {
    return (int) (((hash >>> 32) * bound) >>> 32);
  }
}
