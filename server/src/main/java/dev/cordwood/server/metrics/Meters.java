package dev.cordwood.server.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Short ways to register a meter that reads its value at each scrape. */
final class Meters {
  private final MeterRegistry registry;

  /** Micrometer holds what a counter reads only weakly. */
  private final List<Supplier<Number>> sources = new ArrayList<>();

  Meters(MeterRegistry registry) {
    this.registry = registry;
  }

  void gauge(String name, String help, Supplier<Number> value, String... tags) {
    Gauge.builder(name, value).description(help).tags(tags).register(registry);
  }

  void counter(String name, String help, Supplier<Number> value, String... tags) {
    sources.add(value);
    FunctionCounter.builder(name, value, source -> source.get().doubleValue())
        .description(help)
        .tags(tags)
        .register(registry);
  }
}
