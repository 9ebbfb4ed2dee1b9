package dev.cordwood.server.select.request;

import static dev.cordwood.query.scan.ScanCounters.Counter.BLOCKS_SCANNED;
import static dev.cordwood.query.scan.ScanCounters.Counter.ROWS_SCANNED;
import static dev.cordwood.query.scan.ScanCounters.Counter.TIMES_READ;
import static dev.cordwood.query.scan.ScanCounters.Counter.TIME_BYTES_READ;
import static dev.cordwood.query.scan.ScanCounters.Counter.TOKEN_FILTER_BYTES;
import static dev.cordwood.query.scan.ScanCounters.Counter.VALUES_READ;
import static dev.cordwood.query.scan.ScanCounters.Counter.VALUE_BYTES_DECODED;
import static dev.cordwood.query.scan.ScanCounters.Counter.VALUE_BYTES_READ;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.scan.ScanCounters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What {@code /metrics} says of queries. */
final class SearchMeters {
  private static final double[] BOUNDS =
      IntStream.rangeClosed(0, 20).mapToDouble(power -> Math.pow(4, power)).toArray();

  private record Histogram(DistributionSummary summary, List<ScanCounters.Counter> parts) {}

  private final MeterRegistry registry;
  private final List<Histogram> histograms = new ArrayList<>();
  final Counter slow;

  SearchMeters(MeterRegistry registry, Admission admission, SearchFlags flags, QueryEngine engine) {
    this.registry = registry;
    slow =
        Counter.builder("vl.slow.queries")
            .description("Queries that ran longer than -search.logSlowQueryDuration.")
            .register(registry);
    gauge(
        "vl.concurrent.select.capacity",
        "Queries that may run at once.",
        () -> flags.maxConcurrent);
    gauge("vl.concurrent.select.current", "Queries that are running.", admission::running);
    gauge("cordwood.query.memory.bytes", "The state of all queries.", engine::memoryInUse);
    counter("vl.concurrent.select.limit.reached", "Queries that had to wait.", admission.waits);
    counter(
        "vl.concurrent.select.limit.timeout", "Queries that waited in vain.", admission.timeouts);
    histogram("processed.blocks", "Blocks scanned", BLOCKS_SCANNED);
    histogram("processed.rows", "Rows scanned", ROWS_SCANNED);
    histogram("read.values", "Values decoded", VALUES_READ);
    histogram("read.timestamps", "Times decoded", TIMES_READ);
    histogram("values.read.bytes", "Bytes of values read", VALUE_BYTES_READ);
    histogram("timestamps.read.bytes", "Bytes of times read", TIME_BYTES_READ);
    histogram("bloom.filters.read.bytes", "Bytes of token filters probed", TOKEN_FILTER_BYTES);
    histogram(
        "total.read.bytes", "Bytes read", VALUE_BYTES_READ, TIME_BYTES_READ, TOKEN_FILTER_BYTES);
    histogram("uncompressed.values.processed.bytes", "Bytes decoded", VALUE_BYTES_DECODED);
  }

  /** Counts the queries of one request as one. */
  void record(List<RunningQuery> queries) {
    for (Histogram histogram : histograms) {
      long amount = 0;
      for (RunningQuery query : queries) {
        amount += histogram.parts.stream().mapToLong(query.counters()::get).sum();
      }
      histogram.summary.record((double) amount);
    }
  }

  private void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder(name, value).description(help).register(registry);
  }

  private void counter(String name, String help, LongAdder count) {
    FunctionCounter.builder(name, count, LongAdder::doubleValue)
        .description(help)
        .register(registry);
  }

  private void histogram(String name, String help, ScanCounters.Counter... parts) {
    histograms.add(
        new Histogram(
            DistributionSummary.builder("vl.storage.per.query." + name)
                .description(help + " by each query.")
                .serviceLevelObjectives(BOUNDS)
                .register(registry),
            List.of(parts)));
  }
}
