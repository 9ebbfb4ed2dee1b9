package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** {@code AND}, and {@code OR} through negations. Each operand sees only the rows still open. */
record Conjunction(List<RowFilter> operands, long cost) implements RowFilter {
  static RowFilter allOf(List<RowFilter> operands) {
    List<RowFilter> open = new ArrayList<>();
    long cost = 0;
    for (RowFilter operand : operands) {
      if (operand == Settled.NONE) {
        return operand;
      }
      if (operand != Settled.ALL) {
        open.add(operand);
        cost += operand.cost();
      }
    }
    if (open.size() <= 1) {
      return open.isEmpty() ? Settled.ALL : open.getFirst();
    }
    open.sort(Comparator.comparingLong(RowFilter::cost));
    return new Conjunction(open, cost);
  }

  static RowFilter anyOf(List<RowFilter> operands) {
    return Negation.of(allOf(operands.stream().map(Negation::of).toList()));
  }

  @Override
  public RowFilter within(Block block) {
    List<RowFilter> left = new ArrayList<>(operands.size());
    for (RowFilter operand : operands) {
      left.add(operand.within(block));
      if (left.getLast() == Settled.NONE) {
        return Settled.NONE;
      }
    }
    return allOf(left);
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    int kept = count;
    for (int i = 0; i < operands.size() && kept > 0; i++) {
      kept = operands.get(i).keep(columns, rows, kept);
    }
    return kept;
  }
}
