package dev.cordwood.query.stage;

import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Which columns a stage reads and writes, as far as planning needs to know. */
public final class StageColumns {
  private static final List<String> ERRORS =
      Stream.of(LabelNames.ERROR, LabelNames.ERROR_DETAILS)
          .flatMap(label -> LabelColumns.of(label).stream())
          .toList();

  private StageColumns() {}

  /** What it reads, if {@code needed} is read after it. It may name too many. */
  public static Stream<FieldPattern> read(Stage stage, List<FieldPattern> needed) {
    return switch (stage) {
      // Whether a key gets the suffix depends on the label without it.
      case Stage.Parser _ ->
          Stream.concat(
              Stream.of(FieldPattern.MESSAGE, FieldPattern.of(Fields.STREAM)),
              labels(
                  needed.stream()
                      .map(each -> LabelColumns.labelOf(each.name()))
                      .filter(Objects::nonNull)
                      .flatMap(
                          label -> Stream.of(label, label.replace(LabelNames.EXTRACTED, "")))));
      case Stage.LineFilter _, Stage.Decolorize _ -> Stream.of(FieldPattern.MESSAGE);
      case Stage.LabelFilter(LabelTest test) ->
          labels(
              Stream.concat(Stream.of(LabelNames.ERROR), test.leaves().map(StageColumns::labelOf)));
      case Stage.LineFormat(String template) -> readBy(template);
      case Stage.LabelFormat(List<Stage.Setting> settings) ->
          settings.stream()
              .flatMap(
                  each ->
                      each.renames() ? labels(Stream.of(each.source())) : readBy(each.source()));
      case Stage.Select select ->
          labels(select.matchers().stream().map(Filter.LabelMatcher::label));
      case Stage.Unwrap unwrap -> labels(Stream.of(unwrap.label()));
    };
  }

  /** False only if the stage leaves the column alone. */
  public static boolean mayChange(Stage stage, String column) {
    if (ERRORS.contains(column) && mayFail(stage)) {
      return true;
    }
    return switch (stage) {
      case Stage.Parser parser -> {
        List<String> known = LineSyntax.compile(parser).get().labels();
        yield (parser instanceof Stage.Unpack && column.equals(Fields.MESSAGE))
            || (known == null
                ? LabelColumns.ALL.matches(column)
                : describes(
                    column,
                    known.stream()
                        .flatMap(label -> Stream.of(label, label + LabelNames.EXTRACTED))));
      }
      case Stage.LineFilter _, Stage.LabelFilter _ -> false;
      case Stage.LineFormat _, Stage.Decolorize _ -> column.equals(Fields.MESSAGE);
      case Stage.LabelFormat(List<Stage.Setting> settings) ->
          describes(
              column,
              settings.stream()
                  .flatMap(
                      each ->
                          each.renames()
                              ? Stream.of(each.label(), each.source())
                              : Stream.of(each.label())));
      case Stage.Select(boolean keep, List<String> labels, List<Filter.LabelMatcher> matchers) ->
          keep
              ? LabelColumns.ALL.matches(column) && !describes(column, labels.stream())
              : describes(
                  column,
                  Stream.concat(
                      labels.stream(), matchers.stream().map(Filter.LabelMatcher::label)));
      case Stage.Unwrap _ ->
          column.equals(LabelColumns.SAMPLE) || column.equals(LabelColumns.NOT_A_NUMBER);
    };
  }

  /** Whether it may set {@code __error__}. */
  public static boolean mayFail(Stage stage) {
    return switch (stage) {
      case Stage.Json _, Stage.Unpack _, Stage.LineFormat _, Stage.LabelFormat _, Stage.Unwrap _ ->
          true;
      case Stage.Logfmt logfmt -> logfmt.strict();
      case Stage.LabelFilter(LabelTest test) ->
          test.leaves().anyMatch(LabelTest.Compare.class::isInstance);
      case Stage.Regexp _,
          Stage.Pattern _,
          Stage.LineFilter _,
          Stage.Select _,
          Stage.Decolorize _ ->
          false;
    };
  }

  public static boolean dropsRows(Stage stage) {
    return stage instanceof Stage.LineFilter
        || stage instanceof Stage.LabelFilter
        || stage instanceof Stage.Unwrap;
  }

  /** The label that one of a test's {@link LabelTest#leaves} reads. */
  public static String labelOf(LabelTest leaf) {
    return switch (leaf) {
      case LabelTest.Match(Filter.LabelMatcher matcher) -> matcher.label();
      case LabelTest.Compare compare -> compare.label();
      case LabelTest.Address address -> address.label();
      case LabelTest.Logic _ -> throw new IllegalArgumentException("not a leaf");
    };
  }

  private static Stream<FieldPattern> readBy(String template) {
    Set<String> labels = Formatting.parse(template).labelsRead();
    return Stream.concat(
        FieldPattern.listOf(Fields.MESSAGE, Fields.TIME).stream(),
        labels == null ? Stream.of(LabelColumns.ALL) : labels(labels.stream()));
  }

  private static Stream<FieldPattern> labels(Stream<String> labels) {
    return labels.flatMap(label -> LabelColumns.of(label).stream()).map(FieldPattern::of);
  }

  private static boolean describes(String column, Stream<String> labels) {
    return labels.anyMatch(label -> LabelColumns.of(label).contains(column));
  }
}
