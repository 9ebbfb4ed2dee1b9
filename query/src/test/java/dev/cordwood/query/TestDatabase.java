package dev.cordwood.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.filter.RandomRows;
import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageOptions;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Rfc3339;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A real storage and engine. Each set of rows gets a tenant, and so a {@link Rows} to query. */
public final class TestDatabase implements AutoCloseable {
  public static final Instant NOW = Instant.parse("2026-02-01T00:00:00Z");

  private final Storage storage;
  private final QueryEngine engine;
  private int tenants;

  public TestDatabase(Path folder) {
    this(folder, 8192, 2, 256 << 20);
  }

  public TestDatabase(Path folder, int blockRows, int threads, long memoryBytes) {
    try {
      storage =
          Storage.open(
              folder,
              StorageOptions.defaults()
                  .withClock(Clock.fixed(NOW, ZoneOffset.UTC))
                  .withRetention(Duration.ofDays(36_500))
                  .withBlockRows(blockRows));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    engine = new QueryEngine(storage::snapshot, threads, memoryBytes, folder);
  }

  public Storage storage() {
    return storage;
  }

  public QueryEngine engine() {
    return engine;
  }

  /** Reads JSON objects, in which a single quote may stand for a double one if there are none. */
  public static List<Map<String, String>> parse(String... objects) {
    List<Map<String, String>> rows = new ArrayList<>();
    for (String object : objects) {
      byte[] json = (object.contains("\"") ? object : object.replace('\'', '"')).getBytes(UTF_8);
      Map<String, String> row = new LinkedHashMap<>();
      FieldList.Visitor collect =
          (name, nameFrom, nameTo, value, from, to) ->
              row.put(
                  new String(name, nameFrom, nameTo - nameFrom, UTF_8),
                  new String(value, from, to - from, UTF_8));
      assertThat(new JsonScanner().scan(json, 0, json.length, collect)).as(object).isTrue();
      rows.add(row);
    }
    return rows;
  }

  public static Query query(String text) {
    return LogsQl.parse(text, NOW.getEpochSecond() * Durations.SECOND, ZoneOffset.UTC);
  }

  public Rows with(String... objects) {
    return with(parse(objects));
  }

  /** Stores rows in the memtable. Those without a time are a second apart, in their order. */
  public Rows with(List<Map<String, String>> rows) {
    return new Rows(new Tenant(++tenants, 0)).add(rows);
  }

  @Override
  public void close() throws IOException {
    engine.close();
    storage.close();
  }

  /** One tenant's rows. */
  public final class Rows {
    private final Tenant tenant;
    private long added;

    private Rows(Tenant tenant) {
      this.tenant = tenant;
    }

    public Rows add(List<Map<String, String>> rows) {
      RowBatchBuilder batch = new RowBatchBuilder(tenant);
      for (Map<String, String> row : rows) {
        row.forEach(
            (name, value) -> {
              if (!Fields.isReserved(name)) {
                batch.set(batch.field(name), Slice.of(value));
              }
            });
        Slice time = Slice.of(row.getOrDefault(Fields.TIME, ""));
        batch.endRow(
            time.isEmpty()
                ? RandomRows.START + added * Durations.SECOND
                : Rfc3339.parse(time.bytes(), 0, time.to()),
            Slice.of(row.getOrDefault(Fields.STREAM, "{}")));
        added++;
        if (batch.isFull()) {
          storage.append(batch.build()).join();
        }
      }
      if (batch.rows() > 0) {
        storage.append(batch.build()).join();
      }
      return this;
    }

    /** Moves all rows into parts, where they have their typed encodings. */
    public Rows flushed() {
      try {
        storage.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return this;
    }

    public QueryRequest request(String text) {
      return QueryRequest.of(query(text), tenant);
    }

    /** The rows of a query, without their empty values. */
    public List<Map<String, String>> run(String text) {
      return run(request(text));
    }

    public List<Map<String, String>> run(QueryRequest request) {
      List<Map<String, String>> rows = new ArrayList<>();
      engine.prepare(request).forEach(batch -> rows.addAll(toMaps(batch)));
      return rows;
    }

    /** One field of each row of a query. */
    public List<String> values(String text, String field) {
      return run(text).stream().map(row -> row.getOrDefault(field, "")).toList();
    }

    /** Asserts a query's rows, in any order, as the rows are now and again once flushed. */
    public Rows gives(String text, String... expected) {
      assertThat(run(text)).as(text).containsExactlyInAnyOrderElementsOf(parse(expected));
      assertThat(flushed().run(text)).as(text).containsExactlyInAnyOrderElementsOf(parse(expected));
      return this;
    }

    public Rows givesInOrder(String text, String... expected) {
      assertThat(run(text)).as(text).isEqualTo(parse(expected));
      assertThat(flushed().run(text)).as(text).isEqualTo(parse(expected));
      return this;
    }
  }

  public static List<Map<String, String>> toMaps(Batch batch) {
    List<Map<String, String>> rows = new ArrayList<>();
    List<String> names = batch.fieldNames();
    for (int i = 0; i < batch.count(); i++) {
      Map<String, String> row = new LinkedHashMap<>();
      for (String name : names) {
        row.put(name, batch.column(name).string(batch.rows()[i]));
      }
      row.values().removeIf(String::isEmpty);
      rows.add(row);
    }
    return rows;
  }
}
