package dev.cordwood.storage.encoding;

/**
 * The layout of a list of longs whose length the reader knows. It is a tag and what the tag says;
 * an empty list is no bytes at all. Arithmetic wraps around, so every long is allowed.
 *
 * <p>The tags from {@link #PACKED} to {@link #FRAMES} store unsigned <i>offsets</i>, after a signed
 * varint {@code base} and a varint {@code step}: a value is {@code base + step * offset}.
 */
final class IntegerFormat {
  /** A signed varint that every value equals. */
  static final int CONSTANT = 0;

  /** A varint count of runs, the list of their values, and the list of their lengths. */
  static final int RUNS = 1;

  /** The first value as a signed varint, and the list of each later one's step from the last. */
  static final int DELTAS = 2;

  /** The list of the values in zigzag form, which suits small values of either sign. */
  static final int ZIGZAG = 3;

  /** A byte with a width, and sized bytes with that many bits of each offset, lowest first. */
  static final int PACKED = 4;

  /**
   * A byte with an order k, and sized bytes with each offset's exponential Golomb code: if {@code
   * offset + 2^k} has n + k + 1 bits, n zeros, a one, and its lower n + k bits. It needs no table,
   * so it suits short lists of skewed values.
   */
  static final int GOLOMB = 5;

  /** A byte with a count of planes, and for each a blob with one byte of every offset. */
  static final int PLANES = 6;

  /**
   * A byte with a count of offsets, a multiple of eight, and sized bytes with a frame for each so
   * many: a byte with a width, and the offsets packed at it. It is nearly as small as planes for
   * steps in time, and several times quicker to read.
   */
  static final int FRAMES = 7;

  /**
   * For values that seldom fall, as the times of a block do only where a stream starts: a varint
   * count of ascents, the list of their first values, the list of their lengths, and the list of
   * all other values' steps from the one before.
   */
  static final int ASCENTS = 8;

  /** The widest packed offset or Golomb code: what one unaligned load of a long always covers. */
  static final int WIDEST_CODE = 56;

  private IntegerFormat() {}
}
