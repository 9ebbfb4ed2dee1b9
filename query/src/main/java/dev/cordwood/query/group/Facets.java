package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Collector;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.keys.ValueIds;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@code facets}. A field that any lane gives up on is not decoded again. The partial phase gives
 * every value with its hits, each field that it gave up on with none, and its rows under no name.
 */
public final class Facets {
  private static final String NAME = "field_name";
  private static final String VALUE = "field_value";
  private static final String HITS = "hits";

  private final Pipe.Facets pipe;
  private final Phase phase;
  private final Execution execution;
  private final Set<String> givenUp = ConcurrentHashMap.newKeySet();
  private final LongAdder rows = new LongAdder();

  private Facets(Pipe.Facets pipe, Phase phase, Execution execution) {
    this.phase = phase;
    this.pipe = pipe;
    this.execution = execution;
  }

  public static Flow of(Flow input, Pipe.Facets pipe, Phase phase, Execution execution) {
    return Flow.ordered(() -> new Facets(pipe, phase, execution).results(input));
  }

  /** One field's values, among them perhaps the empty one, and their hits. */
  private final class Counts {
    private final ValueIds values = new ValueIds();
    private long[] hits = new long[0];
    private int nonEmpty;
    private boolean tooLong;

    void add(Batch batch, Column column, int[] ids) {
      int known = values.size();
      int count = column instanceof ConstantColumn ? 1 : batch.count();
      values.assign(column, batch.rows(), count, ids);
      noteValuesFrom(known);
      for (int i = 0; i < count; i++) {
        hits[ids[i]]++;
      }
      hits[ids[0]] += batch.count() - count;
    }

    void add(Counts other) {
      Slice value = new Slice();
      for (int id = 0; id < other.values.size(); id++) {
        other.values.read(id, value);
        add(value, other.hits[id]);
      }
    }

    void add(Slice value, long count) {
      int known = values.size();
      int own = values.add(value.bytes(), value.from(), value.to());
      noteValuesFrom(known);
      hits[own] += count;
    }

    private void noteValuesFrom(int known) {
      if (hits.length < values.size()) {
        hits = Arrays.copyOf(hits, 2 * values.size());
      }
      Slice value = new Slice();
      for (int id = known; id < values.size() && !isUseless(); id++) {
        values.read(id, value);
        nonEmpty += value.isEmpty() ? 0 : 1;
        tooLong |= value.length() > pipe.maxValueLength();
      }
    }

    boolean isUseless() {
      return tooLong || nonEmpty > pipe.maxValuesPerField();
    }

    long retainedBytes() {
      return 512 + values.retainedBytes() + 8L * hits.length;
    }
  }

  private final class Lane implements Collector {
    private final Map<String, Counts> fields = new HashMap<>();
    private final MemoryBudget.Reservation memory = execution.reserve("the facets pipe");

    @Override
    public void accept(Batch batch) {
      if (phase == Phase.FINAL) {
        merge(batch);
      } else {
        count(batch);
      }
      fields.keySet().removeIf(givenUp::contains);
      memory.resize(fields.values().stream().mapToLong(Counts::retainedBytes).sum());
    }

    private void count(Batch batch) {
      rows.add(batch.count());
      int[] ids = new int[batch.count()];
      for (String name : batch.fieldNames()) {
        if (!givenUp.contains(name)) {
          Counts counts = fields.computeIfAbsent(name, _ -> new Counts());
          counts.add(batch, batch.column(name), ids);
          if (counts.isUseless()) {
            givenUp.add(name);
          }
        }
      }
    }

    private void merge(Batch partial) {
      Slice value = new Slice();
      for (int row = 0; row < partial.size(); row++) {
        String name = partial.column(NAME).string(row);
        String hits = partial.column(HITS).string(row);
        if (name.isEmpty()) {
          rows.add(Long.parseLong(hits));
        } else if (hits.isEmpty()) {
          givenUp.add(name);
        } else {
          partial.column(VALUE).read(row, value);
          fields.computeIfAbsent(name, _ -> new Counts()).add(value, Long.parseLong(hits));
        }
      }
    }
  }

  private Cursor results(Flow input) {
    Map<String, List<Counts>> byField = new TreeMap<>();
    for (Lane lane : execution.collect(input, Lane::new)) {
      lane.fields.forEach(
          (name, counts) -> byField.computeIfAbsent(name, _ -> new ArrayList<>()).add(counts));
    }
    byField.keySet().removeIf(givenUp::contains);
    Stream<Supplier<Cursor>> parts =
        byField.entrySet().stream().map(field -> () -> rowsOf(field.getKey(), field.getValue()));
    if (phase == Phase.PARTIAL) {
      parts = Stream.concat(parts, Stream.of(this::totals, this::abandoned));
    }
    Iterator<Supplier<Cursor>> rest = parts.iterator();
    return Cursor.concatenating(() -> rest.hasNext() ? rest.next().get() : null);
  }

  private Cursor totals() {
    return Cursor.building(List.of(rows.sum()).iterator(), (count, out) -> out.set(HITS, count));
  }

  private Cursor abandoned() {
    return Cursor.building(givenUp.iterator(), (name, out) -> out.set(NAME, name));
  }

  private Cursor rowsOf(String name, List<Counts> lanes) {
    Counts all = lanes.removeLast();
    lanes.forEach(all::add);
    return phase == Phase.PARTIAL
        ? rowsOf(name, all, IntStream.range(0, all.values.size()).iterator())
        : mostFrequent(name, all);
  }

  private static Cursor rowsOf(String name, Counts counts, Iterator<Integer> ids) {
    Slice value = new Slice();
    return Cursor.building(
        ids,
        (id, out) -> {
          counts.values.read(id, value);
          out.set(NAME, name).set(VALUE, value).set(HITS, counts.hits[id]);
        });
  }

  private Cursor mostFrequent(String name, Counts counts) {
    boolean constant = counts.values.size() == 1 && counts.hits[0] == rows.sum();
    if (counts.isUseless() || (constant && !pipe.keepConstFields())) {
      return Cursor.NONE;
    }
    Slice left = new Slice();
    Slice right = new Slice();
    Comparator<Integer> byValue =
        (a, b) -> {
          counts.values.read(a, left);
          counts.values.read(b, right);
          return left.compareBytes(right);
        };
    Iterator<Integer> ids =
        IntStream.range(0, counts.values.size())
            .filter(id -> !counts.values.isEmpty(id))
            .boxed()
            .sorted(
                Comparator.<Integer>comparingLong(id -> -counts.hits[id]).thenComparing(byValue))
            .limit(pipe.limit())
            .toList()
            .iterator();
    return rowsOf(name, counts, ids);
  }
}
