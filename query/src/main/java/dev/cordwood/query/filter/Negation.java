package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;
import java.util.Arrays;

/** {@code NOT} */
record Negation(RowFilter operand) implements RowFilter {
  static RowFilter of(RowFilter operand) {
    return switch (operand) {
      case Settled settled -> Settled.of(settled == Settled.NONE);
      case Negation(RowFilter negated) -> negated;
      default -> new Negation(operand);
    };
  }

  @Override
  public RowFilter within(Block block) {
    return of(operand.within(block));
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    int[] matching = Arrays.copyOf(rows, count);
    return Rows.remove(matching, operand.keep(columns, matching, count), rows, count);
  }

  @Override
  public long cost() {
    return operand.cost();
  }
}
