package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Collector;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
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
import java.util.stream.IntStream;

/** {@code facets}. A field that any lane gives up on is not decoded again. */
public final class Facets {
  private final Pipe.Facets pipe;
  private final Execution execution;
  private final Set<String> givenUp = ConcurrentHashMap.newKeySet();
  private final LongAdder rows = new LongAdder();

  private Facets(Pipe.Facets pipe, Execution execution) {
    this.pipe = pipe;
    this.execution = execution;
  }

  public static Flow of(Flow input, Pipe.Facets pipe, Execution execution) {
    return Flow.ordered(() -> new Facets(pipe, execution).results(input));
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
        int known = values.size();
        other.values.read(id, value);
        int own = values.add(value.bytes(), value.from(), value.to());
        noteValuesFrom(known);
        hits[own] += other.hits[id];
      }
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
      fields.keySet().removeIf(givenUp::contains);
      memory.resize(fields.values().stream().mapToLong(Counts::retainedBytes).sum());
    }
  }

  private Cursor results(Flow input) {
    Map<String, List<Counts>> byField = new TreeMap<>();
    for (Lane lane : execution.collect(input, Lane::new)) {
      lane.fields.forEach(
          (name, counts) -> byField.computeIfAbsent(name, _ -> new ArrayList<>()).add(counts));
    }
    byField.keySet().removeIf(givenUp::contains);
    Iterator<Map.Entry<String, List<Counts>>> fields = byField.entrySet().iterator();
    return Cursor.concatenating(
        () -> {
          if (!fields.hasNext()) {
            return null;
          }
          Map.Entry<String, List<Counts>> field = fields.next();
          Counts all = field.getValue().removeLast();
          field.getValue().forEach(all::add);
          return mostFrequent(field.getKey(), all);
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
    return Cursor.building(
        ids,
        (id, out) -> {
          counts.values.read(id, left);
          out.set("field_name", name).set("field_value", left).set("hits", counts.hits[id]);
        });
  }
}
