package dev.cordwood.server.cluster.gateway;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

/** The meters of one node, under the names that VictoriaLogs's cluster dashboard reads. */
final class NodeMeters {
  final Counter insertErrors;
  final Counter insertedBytes;
  final Counter doubtfulRows;
  final Counter selectErrors;
  final Counter selectedBytes;

  NodeMeters(String node, BooleanSupplier isUp, MeterRegistry registry) {
    BiFunction<String, String, Counter> counter =
        (name, help) ->
            Counter.builder(name).description(help).tag("addr", node).register(registry);
    insertErrors = counter.apply("vl.insert.remote.send.errors", "Writes to a node that failed");
    insertedBytes =
        counter.apply(
            "cordwood.insert.remote.sent.bytes", "The size of the writes that a node stored");
    doubtfulRows =
        counter.apply(
            "cordwood.insert.remote.doubtful.rows",
            "Rows that were given up on although the node may have stored them");
    selectErrors = counter.apply("vl.select.remote.send.errors", "Queries to a node that failed");
    selectedBytes =
        counter.apply("cordwood.select.remote.received.bytes", "The size of a node's answers");
    Gauge.builder("vl.insert.remote.is.reachable", () -> isUp.getAsBoolean() ? 1 : 0)
        .description("Whether a node answers")
        .tag("addr", node)
        .register(registry);
  }
}
