package dev.cordwood.server.select.series;

import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.block.Fields;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Which fields of a stats query's rows are labels and which are metrics. */
final class StatsShape {
  /** What a field of the result stands for. */
  enum Role {
    METRIC,
    LABEL,
    /** A label that only some rows have. */
    OPTIONAL_LABEL
  }

  private final Map<String, Role> roles = new LinkedHashMap<>();

  private StatsShape() {}

  /** The roles of the fields that the last stats pipe, and the pipes after it, leave. */
  static Map<String, Role> of(Query query) {
    List<Pipe> pipes = query.pipes();
    StatsShape shape = new StatsShape();
    pipes.subList(lastStats(query), pipes.size()).forEach(shape::follow);
    if (!shape.roles.containsValue(Role.METRIC)) {
      throw new HttpError(400, "the query leaves no metric, only labels");
    }
    return shape.roles;
  }

  static int lastStats(Query query) {
    for (int i = query.pipes().size() - 1; i >= 0; i--) {
      if (query.pipes().get(i) instanceof Pipe.Stats) {
        return i;
      }
    }
    throw new HttpError(400, "the query needs a stats pipe, such as | stats count()");
  }

  private void follow(Pipe pipe) {
    switch (pipe) {
      case Pipe.Stats(List<GroupKey> by, List<Aggregate> aggregates) -> {
        by.forEach(key -> roles.put(key.field(), Role.LABEL));
        aggregates.forEach(each -> roles.put(each.name(), roleOf(each.function())));
      }
      case Pipe.WindowStats window -> {
        checkGroups(window);
        window.aggregates().forEach(each -> roles.put(each.name(), Role.METRIC));
      }
      case Pipe.Where _, Pipe.Limit _, Pipe.Offset _ -> {}
      case Pipe.Sort sort -> {
        if (sort.rank() != null) {
          roles.put(sort.rank(), Role.METRIC);
        }
      }
      case Pipe.Keep(List<FieldPattern> kept) ->
          roles.keySet().removeIf(name -> !FieldPattern.anyMatches(kept, name));
      case Pipe.Delete(List<FieldPattern> deleted) ->
          roles.keySet().removeIf(name -> FieldPattern.anyMatches(deleted, name));
      case Pipe.Copy(List<Pipe.Mapping> mappings) -> mappings.forEach(each -> map(each, false));
      case Pipe.Rename(List<Pipe.Mapping> mappings) -> mappings.forEach(each -> map(each, true));
      case Pipe.Calculate(List<Pipe.Assignment> assignments) ->
          assignments.forEach(each -> roles.put(each.name(), Role.METRIC));
      case Transform.Format format -> roles.put(format.as(), Role.LABEL);
      case Pipe.Conditional(_, Transform.Format format) -> addOptional(format.as());
      case Pipe.Conditional(_, Transform.UnpackJson unpack) -> follow(unpack);
      case Transform.UnpackJson unpack
          when unpack.fields().stream().noneMatch(FieldPattern::prefix) ->
          unpack.fields().forEach(field -> addOptional(unpack.resultPrefix() + field.name()));
      default ->
          throw new HttpError(
              400,
              "cannot tell labels from metrics after the pipe %s; put it before stats"
                  .formatted(Quoting.quote(Printer.print(pipe))));
    }
  }

  private static Role roleOf(StatsFunction function) {
    return switch (function) {
      case StatsFunction.RowAtExtreme _ -> Role.LABEL;
      case StatsFunction.OverFields over when over.kind() == StatsFunction.Kind.ROW_ANY ->
          Role.LABEL;
      default -> Role.METRIC;
    };
  }

  private void addOptional(String name) {
    if (roles.get(name) != Role.LABEL) {
      roles.put(name, Role.OPTIONAL_LABEL);
    }
  }

  private void map(Pipe.Mapping mapping, boolean moves) {
    Map<String, Role> mapped = new LinkedHashMap<>();
    roles.forEach(
        (name, role) -> {
          if (mapping.from().matches(name)) {
            String rest = name.substring(mapping.from().name().length());
            String to = mapping.to().name() + (mapping.to().prefix() ? rest : "");
            mapped.put(FieldPattern.of(to).name(), role);
          }
        });
    if (moves) {
      roles.keySet().removeIf(mapping.from()::matches);
    }
    roles.putAll(mapped);
  }

  /** A running sum across series would depend on the order in which they happen to come. */
  private void checkGroups(Pipe.WindowStats window) {
    Set<String> labels = new TreeSet<>();
    roles.forEach(
        (name, role) -> {
          if (role != Role.METRIC) {
            labels.add(name);
          }
        });
    Set<String> by = new HashSet<>(window.by());
    labels.remove(Fields.TIME);
    by.remove(Fields.TIME);
    if (window.running() ? !labels.equals(by) : !labels.containsAll(by)) {
      throw new HttpError(
          400,
          "%s must group by %s of the labels (%s)"
              .formatted(
                  window.running() ? "running_stats" : "total_stats",
                  window.running() ? "all" : "some",
                  String.join(", ", labels)));
    }
  }
}
