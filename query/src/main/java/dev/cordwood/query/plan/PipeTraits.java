package dev.cordwood.query.plan;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.stage.StageColumns;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.block.Fields;
import java.util.List;

/** What a pipe does to rows and fields, as far as planning needs to know. */
public final class PipeTraits {
  private PipeTraits() {}

  /** Whether it gives one row for each that it takes, and looks at no other. */
  public static boolean isOneToOne(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Conditional(_, Transform transform) -> isOneToOne(transform);
      case Transform.Unroll _ -> false;
      case Stage stage -> !StageColumns.dropsRows(stage);
      case Transform _,
          Pipe.Keep _,
          Pipe.Delete _,
          Pipe.Copy _,
          Pipe.Rename _,
          Pipe.Calculate _,
          Pipe.Measure _,
          Pipe.Pack _,
          Pipe.Decolorize _,
          Pipe.Split _,
          Pipe.UnpackWords _,
          Pipe.TimeAdd _ ->
          true;
      default -> false;
    };
  }

  /** Whether what it gives for a row never depends on other rows, so that it can follow a tail. */
  public static boolean isRowwise(Pipe pipe) {
    return switch (pipe) {
      case Transform _,
          Stage _,
          Pipe.Conditional _,
          Pipe.Where _,
          Pipe.DropEmptyFields _,
          Pipe.Sample _ ->
          true;
      default -> isOneToOne(pipe);
    };
  }

  /** False only for a {@linkplain #isRowwise rowwise} pipe that leaves the field's value alone. */
  public static boolean mayChange(Pipe pipe, String field) {
    return switch (pipe) {
      case Pipe.Where _, Pipe.Sample _, Pipe.DropEmptyFields _ -> false;
      case Pipe.Conditional(_, Transform transform) -> mayChange(transform, field);
      case Stage stage -> StageColumns.mayChange(stage, field);
      case Pipe.Keep(List<FieldPattern> kept) -> !FieldPattern.anyMatches(kept, field);
      case Pipe.Delete(List<FieldPattern> deleted) -> FieldPattern.anyMatches(deleted, field);
      case Pipe.Copy(List<Pipe.Mapping> mappings) ->
          mappings.stream().anyMatch(each -> mayWrite(each, field));
      case Pipe.Rename(List<Pipe.Mapping> mappings) ->
          mappings.stream().anyMatch(each -> mayWrite(each, field) || each.from().matches(field));
      case Pipe.Calculate(List<Pipe.Assignment> assignments) ->
          assignments.stream().anyMatch(each -> each.name().equals(field));
      case Pipe.Measure measure -> measure.as().equals(field);
      case Pipe.Pack pack -> pack.as().equals(field);
      case Pipe.Decolorize(String name) -> name.equals(field);
      case Pipe.Split split -> split.as().equals(field);
      case Pipe.UnpackWords words -> words.as().equals(field);
      case Pipe.TimeAdd add -> add.field().equals(field);
      case Transform.CollapseNums collapse -> collapse.field().equals(field);
      case Transform.Extract extract -> extract.pattern().fields().contains(field);
      case Transform.ExtractRegexp extract ->
          Regex.compile(extract.pattern()).groupNames().contains(field);
      case Transform.Format format -> format.as().equals(field);
      case Transform.Replace replace -> replace.field().equals(field);
      case Transform.ReplaceRegexp replace -> replace.field().equals(field);
      case Transform.SetStreamFields _ ->
          field.equals(Fields.STREAM) || field.equals(Fields.STREAM_ID);
      case Transform.UnpackSyslog unpack -> field.startsWith(unpack.resultPrefix());
      case Transform.UnpackJson unpack -> mayUnpack(unpack.resultPrefix(), unpack.fields(), field);
      case Transform.UnpackLogfmt unpack ->
          mayUnpack(unpack.resultPrefix(), unpack.fields(), field);
      case Transform.Unroll(List<String> fields) -> fields.contains(field);
      default -> true;
    };
  }

  /** An empty name is the message's, which a prefix can come to when nothing follows it. */
  private static boolean mayWrite(Pipe.Mapping mapping, String field) {
    return mapping.to().matches(field) || (mapping.to().prefix() && field.equals(Fields.MESSAGE));
  }

  private static boolean mayUnpack(String prefix, List<FieldPattern> fields, String field) {
    return field.startsWith(prefix)
        && FieldPattern.anyMatches(fields, field.substring(prefix.length()));
  }
}
