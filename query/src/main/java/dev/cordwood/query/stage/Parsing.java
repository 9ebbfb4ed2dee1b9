package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Distinct;
import dev.cordwood.query.transform.Findings;
import dev.cordwood.query.transform.Once;
import dev.cordwood.query.transform.Pieces;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.BitSet;
import java.util.HashMap;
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
    Map<String, IntPredicate> inStream = rowsByStreamLabel(batch, found.labels().keySet());
    Map<String, Supplier<Column>> fresh = new LinkedHashMap<>();
    Map<String, Integer> contested = new LinkedHashMap<>();
    found
        .labels()
        .forEach(
            (label, field) -> {
              if (taken.contains(LabelColumns.value(label)) || inStream.containsKey(label)) {
                contested.put(label, field);
              } else {
                fresh.put(LabelColumns.value(label), () -> findings.column(field));
                fresh.put(
                    LabelColumns.parsed(label), () -> RowLabels.marking(findings.rowsWith(field)));
              }
            });
    Batch result = batch.withLazy(fresh);
    for (Map.Entry<String, Integer> each : contested.entrySet()) {
      IntPredicate original = inStream.getOrDefault(each.getKey(), _ -> false);
      result = contest(result, each.getKey(), original, findings, each.getValue());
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

  /** Of some labels, those that streams have, each with a test for the rows of these streams. */
  private static Map<String, IntPredicate> rowsByStreamLabel(Batch batch, Set<String> labels) {
    if (labels.isEmpty()) {
      return Map.of();
    }
    Column streams = batch.column(Fields.STREAM);
    Distinct distinct = Distinct.of(batch, streams);
    Map<String, BitSet> places = new HashMap<>();
    StreamLabels reader = new StreamLabels();
    Slice stream = new Slice();
    for (int i = 0; i < distinct.count(); i++) {
      streams.read(distinct.rows()[i], stream);
      for (reader.reset(stream); reader.next(); ) {
        String label = LabelNames.of(reader.name().toString());
        if (labels.contains(label)) {
          places.computeIfAbsent(label, _ -> new BitSet()).set(distinct.places()[i]);
        }
      }
    }
    Map<String, IntPredicate> tests = new HashMap<>();
    places.forEach((label, set) -> tests.put(label, row -> set.get(distinct.placeOf(row))));
    return tests;
  }

  /**
   * The key gets a suffix where a row has the label as metadata, or its stream has it, even if a
   * stage has dropped it since. What a stage has set stays, unless a pick finds a value for it.
   */
  private Batch contest(
      Batch batch, String label, IntPredicate inStream, Findings findings, int field) {
    Supplier<Batch> offered = Once.of(() -> findings.rowsWith(field));
    Supplier<Column> values = Once.of(() -> findings.column(field));
    String suffixed = label + LabelNames.EXTRACTED;
    IntPredicate wins = row -> syntax.picks() && !values.get().isEmpty(row);
    Supplier<IntPredicate> clashes = () -> inStream.or(isStored(batch, label));
    Supplier<Batch> free =
        () ->
            RowLabels.where(
                offered.get(),
                clashes.get().negate().and(isParsed(batch, label).negate().or(wins)));
    Supplier<Batch> clashing =
        () ->
            RowLabels.where(
                offered.get(), clashes.get().and(isParsed(batch, suffixed).negate().or(wins)));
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
