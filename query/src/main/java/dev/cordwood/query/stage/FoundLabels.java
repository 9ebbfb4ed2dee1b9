package dev.cordwood.query.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.FieldFinder;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TemplateColumn;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers the wanted labels and the faults that a syntax finds in one batch, as they come. */
final class FoundLabels implements FieldFinder, LineSyntax.Visitor {
  static final int LINE = 0;
  private static final int UNWANTED = -1;
  private static final int BYTES_PER_KEY = 160;

  private final LineSyntax syntax;
  private final List<FieldPattern> needed;
  private final Allowance allowance;
  private final boolean digitsInKeys;
  private final BytesTable keys = new BytesTable();
  private final Map<String, Integer> labels = new LinkedHashMap<>();
  private final Map<LineSyntax.Fault, Integer> faults = new LinkedHashMap<>();
  private int[] fieldOfKey = new int[16];

  /** The number of the last text in which each field was found. */
  private int[] lastSeen = new int[16];

  private int texts;
  private int fields = LINE + 1;
  private boolean replacesLines;
  private Sink sink = (_, _, _, _) -> {};

  FoundLabels(LineSyntax syntax, List<FieldPattern> needed, Allowance allowance) {
    this.syntax = syntax;
    this.needed = needed;
    this.allowance = allowance;
    digitsInKeys =
        needed.stream()
            .anyMatch(each -> each.prefix() || each.name().chars().anyMatch(Digits::isDigit));
  }

  /** Whether nothing that the parser could give is read. */
  boolean isIdle() {
    return !(syntax instanceof PackedEntry)
        && needed.stream()
            .noneMatch(each -> each.prefix() || LabelColumns.ALL.matches(each.name()));
  }

  Map<String, Integer> labels() {
    return labels;
  }

  Map<LineSyntax.Fault, Integer> faults() {
    return faults;
  }

  boolean replacesLines() {
    return replacesLines;
  }

  @Override
  public void find(Slice text, Sink newSink) {
    sink = newSink;
    texts++;
    LineSyntax.Fault fault = syntax.parse(text, this);
    if (fault != null) {
      // An empty range of the text itself lets a template stand for all its rows.
      sink.found(
          faults.computeIfAbsent(fault, _ -> newField()), text.bytes(), text.from(), text.from());
    }
  }

  @Override
  public boolean worksOnTemplate(Slice template, TemplateColumn column) {
    return syntax.worksOnTemplate(template, digitsInKeys);
  }

  @Override
  public void line(byte[] value, int from, int to) {
    replacesLines = true;
    sink.found(LINE, value, from, to);
  }

  @Override
  public void label(byte[] key, int keyFrom, int keyTo, byte[] value, int from, int to) {
    int known = keys.size();
    int place = keys.add(key, keyFrom, keyTo);
    if (place == known) {
      if (place == fieldOfKey.length) {
        fieldOfKey = Arrays.copyOf(fieldOfKey, 2 * place);
      }
      allowance.keep(BYTES_PER_KEY + 5L * (keyTo - keyFrom));
      fieldOfKey[place] =
          number(LabelNames.of(new String(key, keyFrom, keyTo - keyFrom, UTF_8).strip()));
    }
    int field = fieldOfKey[place];
    if (field != UNWANTED && lastSeen[field] != texts) {
      lastSeen[field] = texts;
      sink.found(field, value, from, to);
    }
  }

  private int number(String label) {
    boolean wanted =
        !label.isEmpty() && (isNeeded(label) || isNeeded(label + LabelNames.EXTRACTED));
    return wanted ? labels.computeIfAbsent(label, _ -> newField()) : UNWANTED;
  }

  private boolean isNeeded(String label) {
    return FieldPattern.anyMatches(needed, LabelColumns.value(label))
        || FieldPattern.anyMatches(needed, LabelColumns.parsed(label));
  }

  private int newField() {
    if (fields == lastSeen.length) {
      lastSeen = Arrays.copyOf(lastSeen, 2 * fields);
    }
    return fields++;
  }
}
