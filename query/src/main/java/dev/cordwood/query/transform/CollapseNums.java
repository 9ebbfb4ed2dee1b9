package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.token.Templates;
import org.jspecify.annotations.Nullable;

/** {@code collapse_nums}. Most rows of a template column get their template's result, unread. */
final class CollapseNums {
  /** On what the result for a template's rows depends. */
  private enum Dependence {
    NOTHING,
    LENGTHS_OF_HEX_WORDS,
    VALUES
  }

  private CollapseNums() {}

  static Rewrite of(Transform.CollapseNums pipe, Allowance allowance) {
    Compute.OfValue collapse = (value, out) -> NumberCollapser.append(value, pipe.prettify(), out);
    return Rewrite.of(
        pipe.field(),
        batch -> {
          Column column = batch.column(pipe.field());
          return column instanceof TemplateColumn templated
              ? byTemplate(batch, templated, collapse, allowance)
              : Compute.text(batch, column, allowance, collapse);
        });
  }

  private static Column byTemplate(
      Batch batch, TemplateColumn column, Compute.OfValue collapse, Allowance allowance) {
    TextColumn templates = column.templates();
    @Nullable Dependence[] dependences = new Dependence[templates.size()];
    int[] sharedPlusOne = new int[templates.size()];
    BytesTable results = new BytesTable();
    char[] codes = new char[batch.size()];
    Slice text = new Slice();
    ByteBuilder result = new ByteBuilder();
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      int template = column.codes()[row];
      Dependence dependence = dependences[template];
      if (dependence == null) {
        templates.read(template, text);
        dependence = dependence(text, result);
        dependences[template] = dependence;
      }
      boolean shared =
          dependence == Dependence.NOTHING
              || (dependence == Dependence.LENGTHS_OF_HEX_WORDS && hexWordsAreNumbers(column, row));
      int code = shared ? sharedPlusOne[template] - 1 : -1;
      if (code < 0) {
        (shared ? templates : column).read(shared ? template : row, text);
        result.clear();
        collapse.append(text, result);
        code = results.add(result.array(), 0, result.length());
        allowance.growing(results.retainedBytes());
        if (shared) {
          sharedPlusOne[template] = code + 1;
        }
      }
      codes[row] = (char) code;
    }
    return allowance.keep(new DictionaryColumn(codes, TextColumn.viewOf(results), codes.length));
  }

  private static Dependence dependence(Slice template, ByteBuilder scratch) {
    byte[] bytes = template.bytes();
    int to = template.to();
    Dependence dependence = Dependence.NOTHING;
    for (int at = Templates.nextDigit(bytes, template.from(), to);
        at < to;
        at = Templates.nextDigit(bytes, at + 1, to)) {
      // Next to a hex letter, the count of a number's digits decides.
      if (bytes[at] == Templates.OTHER_WORD
          || (at > template.from() && NumberCollapser.isHex(bytes[at - 1]))
          || (at + 1 < to && NumberCollapser.isHex(bytes[at + 1]))) {
        return Dependence.VALUES;
      }
      if (bytes[at] == Templates.HEX_WORD) {
        dependence = Dependence.LENGTHS_OF_HEX_WORDS;
      }
    }
    scratch.clear();
    NumberCollapser.append(template, false, scratch);
    boolean keepsVariable =
        Templates.nextDigit(scratch.array(), 0, scratch.length()) < scratch.length();
    return keepsVariable ? Dependence.VALUES : dependence;
  }

  private static boolean hexWordsAreNumbers(TemplateColumn column, int row) {
    TemplateColumn.Variables variables = column.variables();
    int template = column.codes()[row];
    for (int slot = variables.firstSlot()[template];
        slot < variables.firstSlot()[template + 1];
        slot++) {
      if (column.templates().data()[variables.slotOffset()[slot]] == Templates.HEX_WORD
          && !NumberCollapser.isHexNumber(
              variables.hexWords().length(variables.slotBase()[slot] + variables.rank()[row]))) {
        return false;
      }
    }
    return true;
  }
}
