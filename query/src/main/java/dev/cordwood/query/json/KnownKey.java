package dev.cordwood.query.json;

import dev.cordwood.storage.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A key that a scanner has met at one place in the tree of objects. Logs repeat a few orders of
 * keys, so the key before mostly tells which comes next, and one comparison confirms it.
 */
final class KnownKey {
  /** The flattened name: a span that the scanner's list keeps. */
  final long name;

  final int number;

  /** The key as the text has it, with its quotes and its colon. */
  private final byte[] spelling;

  private @Nullable KnownKey next;
  private @Nullable KnownKey otherNext;
  private @Nullable KnownKey start;

  KnownKey(int number, byte[] spelling, long name) {
    this.number = number;
    this.spelling = spelling;
    this.name = name;
  }

  int length() {
    return spelling.length;
  }

  /** Stands before the first key of the object that is this key's value. */
  KnownKey start() {
    if (start == null) {
      start = new KnownKey(number, spelling, name);
    }
    return start;
  }

  /** The key at {@code from}, if it is one of the last two that were seen to follow this one. */
  @Nullable KnownKey followerAt(byte[] text, int from, int to) {
    KnownKey key = next;
    if (key == null || key.isAt(text, from, to)) {
      return key;
    }
    key = otherNext;
    return (key != null && key.isAt(text, from, to)) ? key : null;
  }

  void followedBy(KnownKey key) {
    otherNext = next;
    next = key;
  }

  private boolean isAt(byte[] text, int from, int to) {
    int length = spelling.length;
    return length <= to - from && Bytes.equal(text, from, from + length, spelling, 0, length);
  }
}
