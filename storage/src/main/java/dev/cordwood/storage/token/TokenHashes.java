package dev.cordwood.storage.token;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Utf8;
import java.util.Arrays;

/**
 * Collects the distinct hashes of the tokens of some text. Tokens and their hashes are part of the
 * storage format. With case folded, the tokens of a text are:
 *
 * <ul>
 *   <li>the runs of ASCII letters, and the runs of other letters and digits, in its template;
 *   <li>its word variables;
 *   <li>its numbers from {@value #SMALLEST_NUMBER} up. Smaller ones are in nearly every block.
 * </ul>
 */
public final class TokenHashes implements Templates.VariableSink {
  /**
   * Stands for characters that case folding moves between kinds of run (the Kelvin sign folds to
   * "k"), or whose kind a later Unicode version may change. Where one occurs, only tokens that are
   * plain ASCII and asked for in their exact case can be trusted.
   */
  static final long IRREGULAR = 0x6a09e667f3bcc909L;

  private static final long SMALLEST_NUMBER = 10_000;
  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
  private static final long LOWER_CASE = 0x20 * Bytes.EACH_BYTE;

  private final ByteBuilder template = new ByteBuilder();
  private long[] slots = new long[64];
  private long[] hashes = new long[33];
  private int size;

  public void addText(byte[] bytes, int from, int to) {
    template.clear();
    Templates.split(bytes, from, to, template, this);
    addTemplate(template.array(), 0, template.length());
  }

  /** Adds the tokens that all texts with this template share. */
  public void addTemplate(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      if (isAsciiLetter(bytes[at])) {
        int start = at;
        do {
          at++;
        } while (at < to && isAsciiLetter(bytes[at]));
        addSegment(bytes, start, at);
      } else if (bytes[at] < 0) {
        at = addOtherRun(bytes, at, to);
      } else {
        at++;
      }
    }
  }

  @Override
  public void number(long value, int digits) {
    if (value >= SMALLEST_NUMBER) {
      add(Bytes.mix(Bytes.mix(value ^ 0x2d358dccaa6c78a5L, MULTIPLIER), MULTIPLIER));
    }
  }

  @Override
  public void word(byte placeholder, byte[] bytes, int from, int to) {
    addSegment(bytes, from, to);
  }

  private void addSegment(byte[] bytes, int from, int to) {
    long hash = 0x8bb84b93962eacc9L;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      hash = Bytes.mix(hash ^ (Bytes.getLong(bytes, at) | LOWER_CASE), MULTIPLIER);
    }
    hash = Bytes.mix(hash ^ (Bytes.getPartialLong(bytes, at, to) | LOWER_CASE), MULTIPLIER);
    add(Bytes.mix(hash, MULTIPLIER));
  }

  /** Adds the run of non-ASCII letters at {@code from}, and returns where to go on. */
  private int addOtherRun(byte[] bytes, int from, int to) {
    long hash = 0x4b33a62ed433d4a3L;
    int at = from;
    int skipped = 0;
    while (at < to && bytes[at] < 0 && skipped == 0) {
      int codePoint = Utf8.codePointAt(bytes, at, to);
      if (isIrregular(codePoint)) {
        add(IRREGULAR);
      }
      if (isOtherLetter(codePoint)) {
        hash = Bytes.mix(hash ^ fold(codePoint), MULTIPLIER);
        at += Utf8.width(codePoint);
      } else {
        skipped = Utf8.width(codePoint);
      }
    }
    if (at > from) {
      add(Bytes.mix(hash, MULTIPLIER));
    }
    return at + skipped;
  }

  private static boolean isAsciiLetter(byte b) {
    return (char) ((b | 0x20) - 'a') < 26;
  }

  private static boolean isOtherLetter(int codePoint) {
    return codePoint >= 0x80 && Character.isLetterOrDigit(codePoint);
  }

  private static boolean isIrregular(int codePoint) {
    return codePoint != Utf8.MALFORMED
        && (!Character.isDefined(codePoint)
            || isOtherLetter(codePoint) != isOtherLetter(fold(codePoint)));
  }

  private static int fold(int codePoint) {
    return Character.toLowerCase(Character.toUpperCase(codePoint));
  }

  private void add(long hash) {
    long key = hash | 1; // Zero marks a free slot.
    if (insert(key)) {
      hashes[size++] = key;
      if (size == hashes.length) {
        slots = new long[slots.length * 4];
        hashes = Arrays.copyOf(hashes, slots.length / 2 + 1);
        for (int i = 0; i < size; i++) {
          insert(hashes[i]);
        }
      }
    }
  }

  private boolean insert(long key) {
    int mask = slots.length - 1;
    int at = (int) (key >>> 32) & mask;
    for (; slots[at] != 0; at = (at + 1) & mask) {
      if (slots[at] == key) {
        return false;
      }
    }
    slots[at] = key;
    return true;
  }

  public int size() {
    return size;
  }

  public long get(int index) {
    return hashes[index];
  }

  public void clear() {
    if (size > slots.length / 16) {
      Arrays.fill(slots, 0);
    } else {
      // A table that once grew large is mostly free: wipe only the clusters in use.
      int mask = slots.length - 1;
      for (int i = 0; i < size; i++) {
        for (int at = (int) (hashes[i] >>> 32) & mask; slots[at] != 0; at = (at + 1) & mask) {
          slots[at] = 0;
        }
      }
    }
    size = 0;
  }
}
