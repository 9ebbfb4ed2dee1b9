package dev.cordwood.query.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Whatever the encoding and the selection, filters agree with {@link NaiveFilter}. */
class FilterPropertyTest {
  private static final int FILTERS_PER_TRY = 150;

  private final Set<ColumnSummary.Encoding> encodings =
      EnumSet.noneOf(ColumnSummary.Encoding.class);
  private Path folder;
  private StoredRows storage;

  /** A block, its columns, and for each of its rows the place among the generated rows. */
  private record Decoded(Block block, TestColumns columns, int[] ids) {
    static Decoded of(Block block) {
      TestColumns columns = TestColumns.of(block);
      int[] ids = new int[block.rows()];
      Arrays.setAll(ids, row -> Integer.parseInt(columns.column("id").string(row).substring(1)));
      return new Decoded(block, columns, ids);
    }
  }

  @BeforeProperty
  void open() throws IOException {
    folder = Files.createTempDirectory("cordwood-filter");
    storage = new StoredRows(folder);
  }

  @AfterProperty
  void close() throws IOException {
    storage.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    assertThat(encodings).containsExactly(ColumnSummary.Encoding.values());
  }

  @Property(tries = 40, seed = "7", shrinking = ShrinkingMode.OFF)
  void everyPathAgreesWithTheNaiveEvaluator(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<Map<String, String>> rows =
        RandomRows.generate(random, random.nextInt(4) == 0 ? 900 : 120);
    TestColumns text = TestColumns.ofText(rows);
    Tenant tenant = storage.add(rows);
    try (Snapshot fresh = storage.snapshot()) {
      storage.flush();
      try (Snapshot flushed = storage.snapshot()) {
        List<Decoded> inMemory =
            StoredRows.blocks(fresh, tenant).stream().map(Decoded::of).toList();
        List<Decoded> inParts =
            StoredRows.blocks(flushed, tenant).stream().map(Decoded::of).toList();
        Block last = inParts.getLast().block();
        last.fieldNames().forEach(name -> encodings.add(last.summary(name).encoding()));
        RandomFilters filters = new RandomFilters(random, rows);
        for (int i = 0; i < FILTERS_PER_TRY; i++) {
          Filter filter = filters.next(i % 5 == 0 ? 2 : 0);
          List<Boolean> expected =
              rows.stream().map(row -> NaiveFilter.matches(filter, row)).toList();
          RowFilter compiled = RowFilter.compile(filter);
          assertThat(text.matching(compiled))
              .as("%s on text", filter)
              .isEqualTo(IntStream.range(0, rows.size()).filter(expected::get).toArray());
          Stream.concat(inMemory.stream(), inParts.stream())
              .forEach(block -> checkBlock(filter, compiled, block, expected, random));
          checkScope(filter, flushed, tenant, inParts, expected);
        }
      }
    }
  }

  private static void checkBlock(
      Filter filter, RowFilter compiled, Decoded decoded, List<Boolean> expected, Random random) {
    int oneIn = List.of(1, 1, 2, 9).get(random.nextInt(4));
    int[] selection =
        IntStream.range(0, decoded.ids().length).filter(_ -> random.nextInt(oneIn) == 0).toArray();
    int[] wanted =
        Arrays.stream(selection).filter(row -> expected.get(decoded.ids()[row])).toArray();
    assertThat(decoded.columns().matching(compiled, selection))
        .as("%s on columns", filter)
        .isEqualTo(wanted);
    assertThat(decoded.columns().matching(compiled.within(decoded.block()), selection))
        .as("%s after metadata", filter)
        .isEqualTo(wanted);
  }

  private static void checkScope(
      Filter filter, Snapshot snapshot, Tenant tenant, List<Decoded> all, List<Boolean> expected) {
    List<Block> inScope =
        snapshot.blocks(tenant, ScanScope.timeRange(filter), ScanScope.streams(filter));
    for (Decoded decoded : all) {
      if (Arrays.stream(decoded.ids()).anyMatch(expected::get)) {
        assertThat(inScope)
            .as("the scope of %s", filter)
            .anyMatch(block -> block.position() == decoded.block().position());
      }
    }
  }
}
