package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Findings;
import dev.cordwood.query.transform.Pieces;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.Column;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One lane's part of a parser: what a {@link LineSyntax} finds becomes labels. */
final class Parsing {
  private final LineSyntax syntax;
  private final List<FieldPattern> needed;
  private final Allowance allowance;

  Parsing(LineSyntax syntax, List<FieldPattern> needed, Allowance allowance) {
    this.syntax = syntax;
    this.needed = needed;
    this.allowance = allowance;
  }

  Cursor pieces(Batch batch) {
    return Pieces.of(batch, this::parse);
  }

  private @Nullable Batch parse(Batch batch, long mostCells) {
    allowance.nextBatch();
    FoundLabels found = new FoundLabels(syntax, needed, allowance);
    if (found.isIdle()) {
      return batch;
    }
    Findings findings = new Findings(batch, batch.column(Fields.MESSAGE), allowance);
    if (!findings.search(found, mostCells)) {
      return null;
    }
    Set<String> taken = new HashSet<>(batch.fieldNames());
    Map<String, Supplier<Column>> fresh = new LinkedHashMap<>();
    Map<String, Integer> contested = new LinkedHashMap<>();
    found
        .labels()
        .forEach(
            (label, field) -> {
              if (taken.contains(LabelColumns.value(label))) {
                contested.put(label, field);
              } else {
                fresh.put(LabelColumns.value(label), () -> findings.column(field));
                fresh.put(
                    LabelColumns.parsed(label), () -> RowLabels.marking(findings.rowsWith(field)));
              }
            });
    Batch result = batch.withLazy(fresh);
    for (Map.Entry<String, Integer> each : contested.entrySet()) {
      result = contest(result, each.getKey(), findings, each.getValue());
    }
    for (Map.Entry<LineSyntax.Fault, Integer> each : found.faults().entrySet()) {
      result =
          RowLabels.fail(
              result,
              findings.rowsWith(each.getValue()),
              each.getKey().kind(),
              each.getKey().details(),
              allowance);
    }
    return found.replacesLines()
        ? RowLabels.withLine(
            result,
            () -> findings.rowsWith(FoundLabels.LINE),
            () -> findings.column(FoundLabels.LINE),
            allowance)
        : result;
  }

  /**
   * Where a row has the label from storage, the key gets a suffix. What was parsed before stays.
   */
  private Batch contest(Batch batch, String label, Findings findings, int field) {
    Supplier<Batch> offered = RowLabels.once(() -> findings.rowsWith(field));
    Supplier<Column> values = RowLabels.once(() -> findings.column(field));
    String suffixed = label + LabelNames.EXTRACTED;
    Supplier<Batch> free =
        () ->
            RowLabels.where(
                offered.get(), isStored(batch, label).or(isParsed(batch, label)).negate());
    Supplier<Batch> clashing =
        () ->
            RowLabels.where(
                offered.get(), isStored(batch, label).and(isParsed(batch, suffixed).negate()));
    return RowLabels.set(
        RowLabels.set(batch, label, free, values, allowance),
        suffixed,
        clashing,
        values,
        allowance);
  }

  private static IntPredicate isStored(Batch batch, String label) {
    Column values = batch.column(LabelColumns.value(label));
    return isParsed(batch, label).negate().and(row -> !values.isEmpty(row));
  }

  private static IntPredicate isParsed(Batch batch, String label) {
    Column marks = batch.column(LabelColumns.parsed(label));
    return row -> !marks.isEmpty(row);
  }
}
