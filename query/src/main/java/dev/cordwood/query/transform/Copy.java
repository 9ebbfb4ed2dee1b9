package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** {@code copy} and {@code rename}. Each mapping sees the result of the one before. */
final class Copy {
  /** Copying all fields doubles their number, so a short query could ask for billions. */
  private static final int MAX_FIELDS = 100_000;

  private static final int BYTES_PER_FIELD = 128;

  private Copy() {}

  static Batch apply(
      Batch batch, List<Pipe.Mapping> mappings, boolean rename, Allowance allowance) {
    Batch result = batch;
    for (Pipe.Mapping mapping : mappings) {
      Map<String, Supplier<Column>> copies = copies(result, mapping, allowance);
      result = Rewrite.appended(rename ? result.without(mapping.from()::matches) : result, copies);
    }
    return result;
  }

  private static Map<String, Supplier<Column>> copies(
      Batch batch, Pipe.Mapping mapping, Allowance allowance) {
    Map<String, Supplier<Column>> copies = new LinkedHashMap<>();
    if (!mapping.to().prefix()) {
      copies.put(mapping.to().name(), () -> ConstantColumn.empty(batch.size()));
    }
    for (String source : batch.fieldNames(List.of(mapping.from()))) {
      String target = target(mapping, source);
      allowance.keep(BYTES_PER_FIELD + target.length());
      copies.put(target, () -> batch.column(source));
    }
    if (copies.size() > MAX_FIELDS) {
      throw new QueryException(
          QueryException.Kind.TOO_LARGE,
          "cannot copy or rename more than " + MAX_FIELDS + " fields at once");
    }
    return copies;
  }

  private static String target(Pipe.Mapping mapping, String source) {
    FieldPattern to = mapping.to();
    if (!to.prefix()) {
      return to.name();
    }
    // A single field has no rest for the star to stand for, so the star is part of the new name.
    String rest = mapping.from().prefix() ? source.substring(mapping.from().name().length()) : "*";
    return FieldPattern.of(to.name() + rest).name();
  }
}
