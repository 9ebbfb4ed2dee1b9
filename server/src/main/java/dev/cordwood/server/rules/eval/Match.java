package dev.cordwood.server.rules.eval;

import dev.cordwood.query.logql.metric.Labels;
import java.util.function.LongFunction;

/** A series that an alerting rule has found, as its alert shows it. */
record Match(
    Labels labels, double value, String link, LongFunction<Labels> annotationsIfActiveAt) {}
