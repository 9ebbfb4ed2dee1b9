package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.AnsiColors;
import dev.cordwood.storage.column.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Chooses the implementation of a pipe that rewrites rows. */
public final class Transforms {
  private final List<FieldPattern> needed;
  private final List<Pipe> earlier;
  private final Supplier<Allowance> allowances;
  private final UnaryOperator<Batch> condition;

  private Transforms(
      List<FieldPattern> needed,
      List<Pipe> earlier,
      Supplier<Allowance> allowances,
      UnaryOperator<Batch> condition) {
    this.needed = needed;
    this.earlier = earlier;
    this.allowances = allowances;
    this.condition = condition;
  }

  /**
   * Compiles a pipe whose filters have no subqueries.
   *
   * @param earlier the pipes before it
   * @param needed the fields that may be read after it
   */
  public static Step compile(
      Pipe pipe, List<Pipe> earlier, List<FieldPattern> needed, Execution execution) {
    String purpose = "the " + Printer.print(pipe).split("[ (]", 2)[0] + " pipe";
    Supplier<Allowance> allowances = () -> new Allowance(execution, purpose);
    if (pipe instanceof Pipe.Conditional(Filter filter, Transform transform)) {
      RowFilter compiled = RowFilter.compile(filter);
      return new Transforms(needed, earlier, allowances, batch -> batch.filter(compiled))
          .step(transform);
    }
    return new Transforms(needed, earlier, allowances, UnaryOperator.identity()).step(pipe);
  }

  private Step step(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Copy copy ->
          Allowance.mapping(
              allowances, (batch, memory) -> Copy.apply(batch, copy.mappings(), false, memory));
      case Pipe.Rename rename ->
          Allowance.mapping(
              allowances, (batch, memory) -> Copy.apply(batch, rename.mappings(), true, memory));
      case Pipe.DropEmptyFields _ -> Step.mapping(() -> DropEmptyFields::apply);
      case Pipe.Calculate math ->
          Allowance.mapping(allowances, (batch, memory) -> Calculate.apply(batch, math, memory));
      case Pipe.Measure measure ->
          appending(Overwrite.ALWAYS, memory -> Measure.of(measure, memory));
      case Pipe.Pack pack -> appending(Overwrite.ALWAYS, memory -> Pack.of(pack, earlier, memory));
      case Pipe.Split split -> appending(Overwrite.ALWAYS, memory -> Split.of(split, memory));
      case Pipe.UnpackWords words ->
          appending(Overwrite.ALWAYS, memory -> UnpackWords.of(words, memory));
      case Pipe.Decolorize(String field) ->
          inPlace(memory -> Rewrite.ofValue(field, field, memory, AnsiColors::strip));
      case Pipe.TimeAdd add -> inPlace(memory -> TimeAdd.of(add, memory));
      case Transform.CollapseNums collapse -> inPlace(memory -> CollapseNums.of(collapse, memory));
      case Transform.Replace replace -> inPlace(memory -> Replace.of(replace, memory));
      case Transform.ReplaceRegexp replace -> inPlace(ReplaceRegexp.compile(replace));
      case Transform.SetStreamFields set ->
          appending(Overwrite.ALWAYS, memory -> SetStreamFields.of(set, memory));
      case Transform.Format format ->
          appending(format.overwrite(), memory -> Format.of(format, memory));
      case Transform.Extract extract ->
          appending(extract.overwrite(), memory -> Extract.of(extract, needed, memory));
      case Transform.ExtractRegexp extract ->
          appending(extract.overwrite(), ExtractRegexp.compile(extract, needed));
      case Transform.UnpackJson json ->
          unpacking(
              new Unpack.Options(json.from(), json.fields(), json.resultPrefix(), json.overwrite()),
              () -> new UnpackJson(json.preserveKeys()));
      case Transform.UnpackLogfmt logfmt ->
          unpacking(
              new Unpack.Options(
                  logfmt.from(), logfmt.fields(), logfmt.resultPrefix(), logfmt.overwrite()),
              UnpackLogfmt::new);
      case Transform.UnpackSyslog syslog ->
          unpacking(
              new Unpack.Options(
                  syslog.from(),
                  List.of(FieldPattern.ALL),
                  syslog.resultPrefix(),
                  syslog.overwrite()),
              UnpackSyslog.compile(syslog.offset()));
      case Transform.Unroll(List<String> fields) ->
          Step.expanding(
              () -> {
                Allowance allowance = allowances.get();
                return batch -> new Unroll(batch, condition.apply(batch), fields, allowance);
              });
      default -> throw new IllegalArgumentException("not a transform: " + Printer.print(pipe));
    };
  }

  /** A pipe that edits a field, which keeps its place among the others. */
  private Step inPlace(Function<Allowance, Rewrite> perLane) {
    return rewriting(Overwrite.ALWAYS, perLane, Batch::withLazy);
  }

  /** A pipe whose results come after the other fields. */
  private Step appending(Overwrite overwrite, Function<Allowance, Rewrite> perLane) {
    return rewriting(overwrite, perLane, Rewrite::appended);
  }

  private Step rewriting(
      Overwrite overwrite,
      Function<Allowance, Rewrite> perLane,
      BiFunction<Batch, Map<String, Supplier<Column>>, Batch> placement) {
    return Step.mapping(
        () -> {
          Allowance allowance = allowances.get();
          Rewrite rewrite = perLane.apply(allowance);
          return batch -> {
            allowance.nextBatch();
            Batch chosen = condition.apply(batch);
            if (chosen.count() == 0) {
              return batch;
            }
            Map<String, Supplier<Column>> columns = new LinkedHashMap<>(rewrite.columns(chosen));
            columns.replaceAll(
                (field, fresh) ->
                    () -> Blend.of(batch, field, chosen, fresh, overwrite, allowance));
            return placement.apply(batch, columns);
          };
        });
  }

  private Step unpacking(Unpack.Options options, Supplier<Unpack.Syntax> perLane) {
    return Step.expanding(
        () -> new Unpack(options, perLane.get(), condition, needed, allowances.get())::pieces);
  }
}
