package dev.cordwood.server.select.rows;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers in CSV, whose first line must name the fields of all rows. Unless the pipes name them, a
 * small result is held until it is whole, and a large one is read twice from one snapshot.
 */
final class CsvExport {
  private static final long MOST_HELD_BYTES = 2 << 20;

  private final Search search;
  private final Supplier<Snapshot> snapshots;
  private final boolean escapeFormulas;

  CsvExport(Search search, Supplier<Snapshot> snapshots) {
    this.search = search;
    this.snapshots = snapshots;
    this.escapeFormulas = search.parameters().flag("escape_formulas", true);
  }

  void send(QueryRequest request, @Nullable List<String> columns) {
    List<Batch> held = columns == null ? holdIfSmall(request) : null;
    if (held != null) {
      CsvLines lines = start(namesIn(held));
      held.forEach(batch -> lines.encode(batch).forEachRemaining(search.reply()::accept));
    } else if (columns != null) {
      RunningQuery query = search.prepare(request);
      start(columns);
      query.stream(() -> new CsvLines(columns, escapeFormulas), search.reply());
    } else {
      try (Snapshot snapshot = snapshots.get()) {
        List<String> names = findNames(request, snapshot);
        RunningQuery query = search.prepare(request, snapshot);
        start(names);
        query.stream(() -> onlyOf(names), search.reply());
      }
    }
    String omission = search.markIfPartial();
    if (omission != null) {
      search.reply().accept(new CsvLines(List.of(), true).record(List.of(omission)));
    }
  }

  /** A gateway has no snapshot, and rows with new fields may arrive between its two readings. */
  private Encoder<byte[]> onlyOf(List<String> names) {
    Set<String> known = Set.copyOf(names);
    CsvLines lines = new CsvLines(names, escapeFormulas);
    return batch -> {
      for (String name : batch.fieldNames()) {
        if (!known.contains(name) && batch.countPresent(name) > 0) {
          throw new QueryException(
              QueryException.Kind.INVALID,
              "the field %s appeared during the export; repeat it, or name the columns with | fields"
                  .formatted(Quoting.quote(name)));
        }
      }
      return lines.encode(batch);
    };
  }

  private CsvLines start(List<String> names) {
    CsvLines lines = new CsvLines(names, escapeFormulas);
    search.reply().open("text/csv");
    search.reply().accept(lines.record(names));
    return lines;
  }

  private @Nullable List<Batch> holdIfSmall(QueryRequest request) {
    List<Batch> held = new ArrayList<>();
    AtomicLong bytes = new AtomicLong();
    RunningQuery query = search.prepare(request);
    try {
      query.forEach(
          batch -> {
            held.add(batch);
            if (bytes.addAndGet(batch.retainedBytes()) > MOST_HELD_BYTES) {
              query.cancel("the result is too large to hold");
            }
          });
    } catch (QueryException e) {
      if (bytes.get() <= MOST_HELD_BYTES) {
        throw e;
      }
    }
    return bytes.get() <= MOST_HELD_BYTES ? held : null;
  }

  private static List<String> namesIn(List<Batch> batches) {
    Set<String> names = new TreeSet<>();
    for (Batch batch : batches) {
      for (String name : batch.fieldNames()) {
        Column column = batch.column(name);
        if (!Arrays.stream(batch.rows(), 0, batch.count()).allMatch(column::isEmpty)) {
          names.add(name);
        }
      }
    }
    return List.copyOf(names);
  }

  private List<String> findNames(QueryRequest request, Snapshot snapshot) {
    Query names = withoutChance(request.query()).then(new Pipe.FieldNames(Text.EMPTY, "name"));
    Set<String> found = new TreeSet<>();
    search
        .prepare(request.withQuery(names), snapshot)
        .forEach(
            batch -> {
              for (int i = 0; i < batch.count(); i++) {
                String name = batch.column("name").string(batch.rows()[i]);
                search.keep(name);
                found.add(name);
              }
            });
    return List.copyOf(found);
  }

  /** Drops the pipes that may pick other rows on another run, so that no field can be missed. */
  private static Query withoutChance(Query query) {
    List<Pipe> pipes = new ArrayList<>();
    for (Pipe pipe : query.pipes()) {
      boolean sorted = pipes.stream().anyMatch(Pipe.Sort.class::isInstance);
      switch (pipe) {
        case Pipe.Sample _ -> {}
        case Pipe.Limit _, Pipe.Offset _ when !sorted -> {}
        case Pipe.Union(RowSource.Subquery(Query other)) ->
            pipes.add(new Pipe.Union(new RowSource.Subquery(withoutChance(other))));
        default -> pipes.add(pipe);
      }
    }
    return query.withPipes(pipes);
  }
}
