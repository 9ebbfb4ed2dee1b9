package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchBuilder;
import dev.cordwood.query.exec.Control;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Workers;
import dev.cordwood.query.filter.RandomRows;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/**
 * Pipes give the same rows for stored columns of every shape as for each row alone, as plain text.
 */
@SuppressWarnings("NullAway.Init")
class ShapesPropertyTest {
  private static final List<String> FIELDS =
      List.of("_msg", "_msg", "note", "f.a", "f.b", "n", "m", "app", "host", "r", "_time", "nope");
  private static final List<String> LITERALS =
      List.of(
          " ", " ", ": ", "=", "-", ".", "/", "face", "e", "a ", " f", "ms", "disk", "is ", "T",
          "1", "\\\"", "é", "-d", "k.");
  private static final List<String> PIPES =
      List.of(
          "collapse_nums IF at FIELD",
          "collapse_nums IF at FIELD prettify",
          "extract IF \"TEXT<r>TEXT\" from FIELD KEEP",
          "extract IF \"<r>TEXT<plain:n>\" from FIELD KEEP",
          "extract IF \"TEXT<_>TEXT<r>TEXT<FIELD>\" from FIELD KEEP",
          "extract IF \"TEXT<r>\" from FIELD",
          "extract_regexp IF '(?P<r>[0-9]+)(?P<n>[a-z])?' from FIELD KEEP",
          "format IF '<FIELD>-<uc:FIELD><time:FIELD>' as FIELD KEEP",
          "replace IF (\"TEXT\", x) at FIELD",
          "replace_regexp IF ('[0-9](.)', '$1') at FIELD",
          "math FIELD * 2 + FIELD as r, r % 7 default FIELD as n",
          "math round(FIELD / 3, 0.1) as FIELD",
          "len(FIELD) r",
          "hash(FIELD) r",
          "time_add 1.5s at FIELD",
          "pack_json fields (FIELD, FIELD) r",
          "set_stream_fields IF FIELD, FIELD",
          "split \"TEXT\" FIELD r | unroll IF (r, FIELD)",
          "unpack_json IF from json KEEP",
          "unpack_json IF from json fields (n, r, k*) preserve_keys (k7) KEEP",
          "unpack_json from json fields (n, r, k.a)",
          "unpack_logfmt IF from pairs KEEP",
          "unpack_logfmt from pairs fields (m, r)",
          "unpack_logfmt from pairs fields (n, k3)",
          "unpack_logfmt IF from FIELD result_prefix p",
          "rename FIELD r, f.* g.*",
          "drop_empty_fields");

  private final Workers workers = new Workers(1);
  private Path folder;
  private TestDatabase database;

  @BeforeProperty
  void open() throws IOException {
    folder = Files.createTempDirectory("shapes");
    database = new TestDatabase(folder);
  }

  @AfterProperty
  void close() throws IOException {
    database.close();
    workers.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  @Property(tries = 30, seed = "11", shrinking = ShrinkingMode.OFF)
  void everyShapeGivesThePlainResult(@ForAll long seed) {
    Random random = new Random(seed);
    List<Map<String, String>> rows = RandomRows.generate(random, 150);
    addStructuredFields(rows, random);
    Tenant tenant = database.with(rows).flushed().request("*").tenant();
    try (Snapshot snapshot = database.storage().snapshot()) {
      List<Block> blocks = snapshot.blocks(tenant, TimeRange.ALL, StreamSelector.ALL);
      Block block = blocks.stream().max(Comparator.comparingInt(Block::rows)).orElseThrow();
      for (String pipe : PIPES) {
        String text =
            fill(random.nextInt(3) == 0 ? pick(PIPES, random) + " | " + pipe : pipe, random);
        int[] chosen =
            IntStream.range(0, block.rows()).filter(_ -> random.nextInt(4) > 0).toArray();
        Batch batch =
            random.nextBoolean() ? Batch.of(block) : Batch.of(block).select(chosen, chosen.length);
        List<Batch> plain =
            TestDatabase.toMaps(batch).stream().map(ShapesPropertyTest::alone).toList();
        assertThat(run(text, List.of(batch))).as(text).isEqualTo(run(text, plain));
      }
    }
  }

  /** JSON and logfmt made of the other fields, so that they have templates too. */
  private static void addStructuredFields(List<Map<String, String>> rows, Random random) {
    List<String> shapes =
        List.of(
            "{\"r\":\"$note\",\"n\":$n}",
            "{\"n\":$m,\"k\":{\"a\":\"$f.a\",\"b\":[$x, 1]}}",
            "{\"k$digit\":{},\"r\":\"a\\t$f.b\"}",
            "{\"k$digit\":{\"n\":null},\"n\":$digit$digit}",
            "r=\"$note\" n=$n m=$digit$digit.1.2.2$digit$digit",
            "n=$digit$digit k$digit=$f.a r='$f.b' m=1$digit.0.$digit.7");
    List<String> json = List.of(pick(shapes.subList(0, 4), random), pick(shapes, random));
    List<String> pairs = List.of(pick(shapes.subList(4, 6), random), pick(shapes, random));
    Pattern reference = Pattern.compile("\\$(f\\.[a-c]|[a-z]+)");
    for (Map<String, String> row : rows) {
      UnaryOperator<String> filled =
          shape ->
              reference
                  .matcher(shape)
                  .replaceAll(
                      name ->
                          row.getOrDefault(name.group(1), Integer.toString(random.nextInt(10))));
      row.put("json", filled.apply(pick(json, random)));
      row.put("pairs", filled.apply(pick(pairs, random)));
    }
  }

  private static String fill(String pipes, Random random) {
    return Pattern.compile("FIELD|TEXT|IF|KEEP")
        .matcher(pipes)
        .replaceAll(
            word ->
                Matcher.quoteReplacement(
                    pick(
                        switch (word.group()) {
                          case "FIELD" -> FIELDS;
                          case "TEXT" -> LITERALS;
                          case "IF" -> List.of("", "", "if (host:h1)", "if (n:>100)");
                          default -> List.of("", "", "keep_original_fields", "skip_empty_results");
                        },
                        random)));
  }

  private static Batch alone(Map<String, String> row) {
    BatchBuilder batch = new BatchBuilder();
    row.forEach(batch::set);
    batch.endRow();
    return batch.build();
  }

  private List<Map<String, String>> run(String pipes, List<Batch> input) {
    try (Execution execution =
        new Execution(
            workers, new MemoryBudget(1 << 26), folder, new Control(Duration.ofHours(1)))) {
      Cursor cursor = Cursor.of(input.iterator());
      for (Pipe pipe : TestDatabase.query("* | " + pipes).pipes()) {
        cursor = Transforms.compile(pipe, List.of(), NeededFields.ALL, execution).over(cursor);
      }
      List<Map<String, String>> rows = new ArrayList<>();
      for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
        rows.addAll(TestDatabase.toMaps(batch));
      }
      return rows;
    }
  }

  private static <T> T pick(List<T> items, Random random) {
    return items.get(random.nextInt(items.size()));
  }
}
