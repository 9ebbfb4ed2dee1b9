package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.server.loki.LineClusters;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * {@code patterns}: the engine folds the numbers in messages, and {@link LineClusters} their words.
 */
final class PatternTool {
  private static final String HITS = "hits";

  private PatternTool() {}

  static void run(Call call) {
    QueryRequest request = call.request(call.logs());
    Query shapes =
        request
            .query()
            .then(new Transform.CollapseNums(Fields.MESSAGE, true))
            .then(
                new Pipe.Stats(
                    List.of(GroupKey.of(Fields.MESSAGE)),
                    List.of(Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), HITS))))
            .then(Pipe.Sort.by(new SortKey(HITS, true), new SortKey(Fields.MESSAGE, false)));
    LineClusters clusters = new LineClusters(call.search()::keep);
    LongAdder total = new LongAdder();
    call.search()
        .forEachRow(
            request.withQuery(shapes),
            (batch, row) -> {
              long hits = Long.parseLong(batch.column(HITS).string(row));
              clusters.add(batch.column(Fields.MESSAGE).string(row), "", 0, hits);
              total.add(hits);
            });
    call.answer().json.put("total", total.sum());
    Listing patterns = call.answer().list("patterns", call.inputs().count("limit"));
    long inPatterns = 0;
    for (LineClusters.Cluster cluster : clusters.largest(Integer.MAX_VALUE)) {
      inPatterns += cluster.total();
      patterns.add(
          item ->
              item.put("pattern", patterns.value(cluster.pattern())).put(HITS, cluster.total()));
    }
    if (inPatterns < total.sum()) {
      call.answer()
          .noteCut(
              "%d logs are too varied to be in any pattern.".formatted(total.sum() - inPatterns));
    }
    call.noteIfEmpty(patterns.isEmpty());
  }
}
