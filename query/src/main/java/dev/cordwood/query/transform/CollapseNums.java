package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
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

  private final boolean prettify;
  private final Allowance allowance;

  private CollapseNums(boolean prettify, Allowance allowance) {
    this.prettify = prettify;
    this.allowance = allowance;
  }

  static Rewrite of(Transform.CollapseNums pipe, Allowance allowance) {
    CollapseNums collapse = new CollapseNums(pipe.prettify(), allowance);
    return Rewrite.of(
        pipe.field(),
        batch -> {
          Column column = batch.column(pipe.field());
          return column instanceof TemplateColumn templated
              ? collapse.byTemplate(batch, templated)
              : Compute.text(batch, column, allowance, collapse::append);
        });
  }

  private void append(Slice value, ByteBuilder out) {
    int start = out.length();
    if (NumberCollapser.collapse(value, out) && prettify) {
      NumberCollapser.prettify(out, start);
    }
  }

  private Column byTemplate(Batch batch, TemplateColumn column) {
    TextColumn templates = column.templates();
    @Nullable Dependence[] dependences = new Dependence[templates.size()];
    int[] sharedPlusOne = new int[templates.size()];
    TextColumnBuilder results = new TextColumnBuilder();
    char[] codes = new char[batch.size()];
    Slice text = new Slice();
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      int template = column.codes()[row];
      Dependence dependence = dependences[template];
      if (dependence == null) {
        templates.read(template, text);
        dependence = dependence(text);
        dependences[template] = dependence;
      }
      boolean shared =
          dependence == Dependence.NOTHING
              || (dependence == Dependence.LENGTHS_OF_HEX_WORDS && hexWordsAreNumbers(column, row));
      int code = shared ? sharedPlusOne[template] - 1 : -1;
      if (code < 0) {
        (shared ? templates : column).read(shared ? template : row, text);
        append(text, results.value());
        code = results.size();
        results.endValue();
        allowance.growing(results.value().length());
        if (shared) {
          sharedPlusOne[template] = code + 1;
        }
      }
      codes[row] = (char) code;
    }
    return allowance.keep(new DictionaryColumn(codes, results.build(), codes.length));
  }

  private static Dependence dependence(Slice template) {
    byte[] bytes = template.bytes();
    int to = template.to();
    Dependence dependence = Dependence.NOTHING;
    for (int at = Templates.nextDigit(bytes, template.from(), to);
        at < to;
        at = Templates.nextDigit(bytes, at + 1, to)) {
      if (bytes[at] == Templates.OTHER_WORD
          || !NumberCollapser.collapsesAnyNumberAt(template, at)) {
        return Dependence.VALUES;
      }
      if (bytes[at] == Templates.HEX_WORD) {
        dependence = Dependence.LENGTHS_OF_HEX_WORDS;
      }
    }
    return dependence;
  }

  private static boolean hexWordsAreNumbers(TemplateColumn column, int row) {
    TemplateColumn.Variables variables = column.variables();
    int template = column.codes()[row];
    for (int slot = variables.firstSlot()[template];
        slot < variables.firstSlot()[template + 1];
        slot++) {
      if (column.templates().data()[variables.slotOffset()[slot]] == Templates.HEX_WORD
          && !NumberCollapser.isHexNumber(
              variables.hexWords().length(variables.slotBase(slot) + variables.rank()[row]))) {
        return false;
      }
    }
    return true;
  }
}
