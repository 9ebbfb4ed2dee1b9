package dev.cordwood.query.tree;

import java.util.List;

/** A function of the {@code stats} pipe. No arguments are held as {@link FieldPattern#ALL}. */
public sealed interface StatsFunction {
  /** The functions that take only fields. Each is spelt as its name in lower case. */
  enum Kind {
    /** One field. */
    ANY,
    AVG,
    COUNT,
    COUNT_EMPTY,
    /** No prefixes; takes a limit. */
    COUNT_UNIQ,
    /** No prefixes; takes a limit. */
    COUNT_UNIQ_HASH,
    /** One field. */
    HISTOGRAM,
    MAX,
    MIN,
    /** No fields at all. */
    RATE,
    RATE_SUM,
    ROW_ANY,
    STDDEV,
    SUM,
    SUM_LEN,
    /** Takes a limit. */
    UNIQ_VALUES,
    /** Takes a limit. */
    VALUES
  }

  /** The limit is positive, and {@link Pipe#NO_LIMIT} when there is none. */
  record OverFields(Kind kind, List<FieldPattern> fields, long limit) implements StatsFunction {
    public OverFields {
      fields =
          fields.isEmpty() && kind != Kind.RATE ? List.of(FieldPattern.ALL) : List.copyOf(fields);
    }
  }

  /** {@code quantile(phi, ...)}, and {@code median(...)} with a {@code phi} of one half. */
  record Quantile(double phi, List<FieldPattern> fields) implements StatsFunction {
    public Quantile {
      fields = List.copyOf(fields);
    }
  }

  /** {@code row_max(by, fields)} or {@code row_min(by, fields)}. */
  record RowAtExtreme(boolean max, String by, List<FieldPattern> fields) implements StatsFunction {
    public RowAtExtreme {
      fields = List.copyOf(fields);
    }
  }

  /** {@code field_max(by, field)} or {@code field_min(by, field)}. */
  record FieldAtExtreme(boolean max, String by, String field) implements StatsFunction {}

  record JsonValues(List<FieldPattern> fields, List<SortKey> order, long limit)
      implements StatsFunction {
    public JsonValues {
      fields = List.copyOf(fields);
      order = List.copyOf(order);
    }
  }

  static StatsFunction of(Kind kind, String... fields) {
    return new OverFields(kind, FieldPattern.listOf(fields), Pipe.NO_LIMIT);
  }
}
