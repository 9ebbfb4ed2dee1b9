package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumnBuilder;

/** A function whose result for a group is text. */
interface TextResults extends Accumulator {
  void appendResult(int group, ByteBuilder out);

  @Override
  default Column results(int from, int to) {
    TextColumnBuilder results = new TextColumnBuilder();
    for (int group = from; group < to; group++) {
      appendResult(group, results.value());
      results.endValue();
    }
    return results.build();
  }
}
