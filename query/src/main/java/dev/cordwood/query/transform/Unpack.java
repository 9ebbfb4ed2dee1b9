package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One lane's part of a pipe that takes its fields' names from the data. */
final class Unpack {

  /** How a value holds its fields. It serves one thread. */
  interface Syntax {
    /** Reports a value that needs no decoding as a range of the text's own array. */
    void parse(Slice text, FieldList.Visitor visitor);

    /**
     * As {@link FieldFinder#worksOnTemplate}.
     *
     * @param digitsInKeys whether a key that has a digit may be wanted
     */
    default boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
      return false;
    }
  }

  /**
   * A field that {@code fields} names exactly is set in every row, to nothing if it is not found.
   */
  record Options(
      String from, List<FieldPattern> fields, String resultPrefix, Overwrite overwrite) {}

  private final Options options;
  private final Syntax syntax;
  private final UnaryOperator<Batch> condition;
  private final List<FieldPattern> needed;
  private final Allowance allowance;

  Unpack(
      Options options,
      Syntax syntax,
      UnaryOperator<Batch> condition,
      List<FieldPattern> needed,
      Allowance allowance) {
    this.options = options;
    this.syntax = syntax;
    this.condition = condition;
    this.needed = needed;
    this.allowance = allowance;
  }

  Cursor pieces(Batch batch) {
    return Pieces.of(batch, this::unpack);
  }

  /** The batch with its new fields, or null if they would have too many cells. */
  private @Nullable Batch unpack(Batch batch, long mostCells) {
    allowance.nextBatch();
    Batch chosen = condition.apply(batch);
    if (chosen.count() == 0) {
      return batch;
    }
    NamedFields fields = new NamedFields(syntax, options, needed, allowance);
    Findings findings = new Findings(chosen, chosen.column(options.from()), allowance);
    if (!findings.search(fields, mostCells)) {
      return null;
    }
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    for (int i = 0; i < fields.size(); i++) {
      int field = i;
      String name = fields.name(field);
      columns.put(
          name,
          () -> {
            boolean everyRow = fields.isListed(field) || Blend.isAbsent(batch.column(name));
            Batch offered = everyRow ? chosen : findings.rowsWith(field);
            return Blend.of(
                batch, name, offered, () -> findings.column(field), options.overwrite(), allowance);
          });
    }
    return batch.withLazy(columns);
  }
}
