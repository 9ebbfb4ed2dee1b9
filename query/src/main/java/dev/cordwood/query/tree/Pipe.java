package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A step after the filter. Defaults are filled in: a field or result name is never left out.
 * Durations are nanoseconds. Except in {@link Limit}, a limit is positive or {@link #NO_LIMIT}.
 */
public sealed interface Pipe
    permits Transform,
        Stage,
        Pipe.Conditional,
        Pipe.Where,
        Pipe.Keep,
        Pipe.Delete,
        Pipe.Copy,
        Pipe.Rename,
        Pipe.DropEmptyFields,
        Pipe.Limit,
        Pipe.Offset,
        Pipe.Sample,
        Pipe.Sort,
        Pipe.Stats,
        Pipe.WindowStats,
        Pipe.Top,
        Pipe.Uniq,
        Pipe.Facets,
        Pipe.FieldNames,
        Pipe.FieldValues,
        Pipe.Calculate,
        Pipe.Measure,
        Pipe.Pack,
        Pipe.Decolorize,
        Pipe.Split,
        Pipe.UnpackWords,
        Pipe.TimeAdd,
        Pipe.Join,
        Pipe.Union,
        Pipe.StreamContext,
        Pipe.GenerateSequence,
        Pipe.BlockStats,
        Pipe.BlocksCount,
        Pipe.QueryStats {
  long NO_LIMIT = Long.MAX_VALUE;

  /** A pipe with {@code if (...)}. Rows that fail the condition pass unchanged. */
  record Conditional(Filter condition, Transform transform) implements Pipe {}

  /** {@code filter} */
  record Where(Filter filter) implements Pipe {}

  /** {@code fields} */
  record Keep(List<FieldPattern> fields) implements Pipe {
    public Keep {
      fields = List.copyOf(fields);
    }
  }

  record Delete(List<FieldPattern> fields) implements Pipe {
    public Delete {
      fields = List.copyOf(fields);
    }
  }

  /** {@code from as to}. Either side may be a prefix, whatever the other is. */
  record Mapping(FieldPattern from, FieldPattern to) {}

  record Copy(List<Mapping> mappings) implements Pipe {
    public Copy {
      mappings = List.copyOf(mappings);
    }
  }

  record Rename(List<Mapping> mappings) implements Pipe {
    public Rename {
      mappings = List.copyOf(mappings);
    }
  }

  record DropEmptyFields() implements Pipe {}

  record Limit(long rows) implements Pipe {}

  record Offset(long rows) implements Pipe {}

  record Sample(long oneIn) implements Pipe {}

  /**
   * {@code sort}, {@code first} and {@code last}.
   *
   * @param keys none to sort by all fields
   * @param descending true only without keys; otherwise it is folded into them
   * @param partitionBy the offset, limit and rank apply to each group of these fields
   * @param rank the field for each row's place
   */
  record Sort(
      List<SortKey> keys,
      boolean descending,
      List<String> partitionBy,
      long offset,
      long limit,
      @Nullable String rank)
      implements Pipe {
    public Sort {
      boolean reversed = descending;
      keys =
          keys.stream().map(key -> new SortKey(key.field(), key.descending() != reversed)).toList();
      descending = reversed && keys.isEmpty();
      partitionBy = List.copyOf(partitionBy);
    }

    public static Sort by(SortKey... keys) {
      return new Sort(List.of(keys), false, List.of(), 0, NO_LIMIT, null);
    }

    public Sort withPage(long newOffset, long newLimit) {
      return new Sort(keys, descending, partitionBy, newOffset, newLimit, rank);
    }
  }

  record Stats(List<GroupKey> by, List<Aggregate> aggregates) implements Pipe {
    public Stats {
      by = List.copyOf(by);
      aggregates = List.copyOf(aggregates);
    }
  }

  /** {@code running_stats}, or else {@code total_stats}. */
  record WindowStats(boolean running, List<String> by, List<WindowAggregate> aggregates)
      implements Pipe {
    public WindowStats {
      by = List.copyOf(by);
      aggregates = List.copyOf(aggregates);
    }
  }

  /** The names of {@code hits} and {@code rank} are moved clear of the fields in {@code by}. */
  record Top(long limit, List<String> by, String hits, @Nullable String rank) implements Pipe {
    public Top {
      by = List.copyOf(by);
      hits = clearOf(by, hits);
      rank = rank == null ? null : clearOf(by, rank);
    }
  }

  /** Only values that contain {@code substring} count; it is empty unless there is one field. */
  record Uniq(List<String> by, Text substring, boolean withHits, long limit) implements Pipe {
    public Uniq {
      by = List.copyOf(by);
    }

    public String hitsField() {
      return clearOf(by, "hits");
    }
  }

  record Facets(long limit, long maxValuesPerField, long maxValueLength, boolean keepConstFields)
      implements Pipe {
    public static final Facets DEFAULT = new Facets(10, 1000, 128, false);
  }

  /** Only names that contain {@code substring} count. */
  record FieldNames(Text substring, String as) implements Pipe {}

  /** Only values that contain {@code substring} count. */
  record FieldValues(String field, Text substring, long limit) implements Pipe {
    public String hitsField() {
      return clearOf(List.of(field), "hits");
    }
  }

  /** {@code math}. Each result is visible to those after it. */
  record Calculate(List<Assignment> assignments) implements Pipe {
    public Calculate {
      assignments = List.copyOf(assignments);
    }
  }

  record Assignment(MathExpression expression, String name) {}

  /** The pipes that turn one field into a number. */
  record Measure(Metric metric, String field, String as) implements Pipe {}

  /** Each is spelt as its name in lower case. */
  enum Metric {
    LEN,
    HASH,
    JSON_ARRAY_LEN
  }

  /** Without {@code fields (...)}, the fields are {@link FieldPattern#ALL}. */
  record Pack(Packing packing, List<FieldPattern> fields, String as) implements Pipe {
    public Pack {
      fields = List.copyOf(fields);
    }
  }

  enum Packing {
    JSON,
    LOGFMT
  }

  record Decolorize(String field) implements Pipe {}

  record Split(Text separator, String from, String as) implements Pipe {}

  record UnpackWords(String from, String as, boolean dropDuplicates) implements Pipe {}

  record TimeAdd(long duration, String field) implements Pipe {}

  record Join(List<String> by, RowSource source, boolean inner, String prefix) implements Pipe {
    public Join {
      by = List.copyOf(by);
    }
  }

  record Union(RowSource source) implements Pipe {}

  record StreamContext(long before, long after, long timeWindow) implements Pipe {
    public static final long DEFAULT_TIME_WINDOW = 3_600_000_000_000L;
  }

  record GenerateSequence(long count) implements Pipe {}

  record BlockStats() implements Pipe {}

  record BlocksCount(String as) implements Pipe {}

  record QueryStats() implements Pipe {}

  private static String clearOf(List<String> taken, String name) {
    Set<String> names = new HashSet<>(taken);
    String free = name;
    while (names.contains(free)) {
      free += "s";
    }
    return free;
  }
}
