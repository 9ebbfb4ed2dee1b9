package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;

/** A filter whose outcome is the same for every row. */
enum Settled implements RowFilter {
  NONE,
  ALL;

  static Settled of(boolean matches) {
    return matches ? ALL : NONE;
  }

  /** The filter that a verdict amounts to, which is {@code open} if it settles nothing. */
  static RowFilter orElse(Verdict verdict, RowFilter open) {
    return verdict == Verdict.SOME ? open : of(verdict == Verdict.ALL);
  }

  @Override
  public Verdict verdict() {
    return Verdict.of(this == ALL);
  }

  @Override
  public RowFilter within(Block block) {
    return this;
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    return this == ALL ? count : 0;
  }

  @Override
  public long cost() {
    return 0;
  }
}
