package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.function.Function;

/**
 * {@code prefix*:filter}: some field that the row has matches, other than {@code _time}, {@code
 * _stream} and {@code _stream_id}. Which fields its neighbours have makes no difference.
 *
 * @param onField the filter for one field, which matches no empty value
 */
record AnyFieldFilter(String prefix, Function<String, RowFilter> onField) implements RowFilter {
  private static final int USUAL_FIELDS = 10;

  private RowFilter expand(List<String> fieldNames) {
    return Conjunction.anyOf(
        fieldNames.stream()
            .filter(name -> name.startsWith(prefix) && !Fields.isReserved(name))
            .map(onField)
            .toList());
  }

  @Override
  public RowFilter within(Block block) {
    return expand(block.fieldNames()).within(block);
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    return expand(columns.fieldNames()).keep(columns, rows, count);
  }

  @Override
  public long cost() {
    return USUAL_FIELDS * FieldFilter.USUAL_BYTES;
  }
}
