package dev.cordwood.query.scan;

import dev.cordwood.query.scan.ScanCounters.Counter;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.BlockView;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.token.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block as one query sees it: without its hidden fields, and with its reads counted. */
record VisibleBlock(Block block, List<FieldPattern> hidden, ScanCounters counters)
    implements BlockView {

  @Override
  public List<String> fieldNames() {
    List<String> names = block.fieldNames();
    return hidden.isEmpty() ? names : names.stream().filter(this::isVisible).toList();
  }

  @Override
  public Column column(String field) {
    ColumnSummary summary = summary(field);
    if (summary == null) {
      return ConstantColumn.empty(rows());
    }
    Column column = block.column(field);
    if (field.equals(Fields.TIME)) {
      counters.add(Counter.TIMES_READ, rows());
      counters.add(Counter.TIME_BYTES_READ, summary.valueBytes());
    } else {
      counters.add(Counter.VALUES_READ, rows());
      counters.add(Counter.VALUE_BYTES_READ, summary.valueBytes());
      counters.add(Counter.VALUE_BYTES_DECODED, column.retainedBytes());
    }
    return column;
  }

  @Override
  public @Nullable ColumnSummary summary(String field) {
    return isVisible(field) ? block.summary(field) : null;
  }

  @Override
  public boolean mayContain(String field, Tokens tokens) {
    if (tokens.isEmpty()) {
      return true;
    }
    ColumnSummary summary = summary(field);
    if (summary == null) {
      return false;
    }
    counters.add(Counter.TOKEN_FILTER_BYTES, summary.filterBytes());
    return block.mayContain(field, tokens);
  }

  private boolean isVisible(String field) {
    return !FieldPattern.anyMatches(hidden, field) || Fields.isReserved(field);
  }
}
