package dev.cordwood.query.stage;

import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Transforms;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.tree.StagePrinter;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.function.Supplier;

/** Chooses the implementation of a stage. */
public final class Stages {
  private Stages() {}

  /** Compiles a stage, after which only the {@code needed} columns may be read. */
  public static Step compile(Stage stage, List<FieldPattern> needed, Execution execution) {
    String purpose =
        "the stage " + Quoting.quote(StagePrinter.stage(stage).split("[\"(]", 2)[0].strip());
    Supplier<Allowance> allowances = () -> new Allowance(execution, purpose);
    return switch (stage) {
      case Stage.Parser parser -> {
        Supplier<LineSyntax> syntaxes = LineSyntax.compile(parser);
        yield Step.expanding(() -> new Parsing(syntaxes.get(), needed, allowances.get())::pieces);
      }
      case Stage.LineFilter filter -> Allowance.mapping(allowances, LineFilters.compile(filter));
      case Stage.LabelFilter(LabelTest test) ->
          Allowance.mapping(allowances, LabelFilters.compile(test));
      case Stage.LineFormat format ->
          Allowance.mapping(allowances, Formatting.compile(format, execution.control()));
      case Stage.LabelFormat format ->
          Allowance.mapping(allowances, Formatting.compile(format, execution.control()));
      case Stage.Select select -> Allowance.mapping(allowances, Selecting.compile(select));
      case Stage.Unwrap unwrap ->
          Allowance.mapping(
              allowances, (batch, memory) -> Quantities.unwrap(unwrap, batch, memory));
      case Stage.Decolorize _ ->
          Transforms.compile(new Pipe.Decolorize(Fields.MESSAGE), List.of(), needed, execution);
    };
  }
}
