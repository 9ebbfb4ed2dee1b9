package dev.cordwood.server.rules.eval;

import dev.cordwood.server.rules.send.Recorder;
import dev.cordwood.server.rules.state.StateFolder;
import dev.cordwood.server.rules.text.AlertTemplate;
import dev.cordwood.server.select.Selection;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * What all rules of a server work with.
 *
 * @param clock nanoseconds since 1970
 * @param maxCatchUp how far back missed evaluations are made up for
 * @param concurrency how many evaluations run at once
 */
public record Surroundings(
    Selection selection,
    StateFolder folder,
    Recorder recorder,
    LongSupplier clock,
    MeterRegistry meters,
    AlertTemplate.External external,
    Duration maxCatchUp,
    int concurrency) {}
