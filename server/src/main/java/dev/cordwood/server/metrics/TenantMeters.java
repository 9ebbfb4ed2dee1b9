package dev.cordwood.server.metrics;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Gate;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What each tenant writes and asks. Clients choose their tenants, so only so many get a label. */
public final class TenantMeters {
  private static final int MOST_TENANTS = 1000;

  private final MeterRegistry registry;
  private final Map<String, Usage> byLabel = new ConcurrentHashMap<>();

  private record Usage(Counter rows, Counter bytes, Counter reads) {}

  public TenantMeters(MeterRegistry registry) {
    this.registry = registry;
    var _ = of(Tenant.DEFAULT);
  }

  /** The same gate, which also counts the reads that it lets through. */
  public Gate counting(Gate gate) {
    return (route, exchange) -> {
      boolean admitted = gate.admit(route, exchange);
      if (admitted && route.access() == Access.READ) {
        of(exchange.tenant()).reads.increment();
      }
      return admitted;
    };
  }

  /** Since the start. It is zero for a tenant that has no label of its own. */
  public long rowsStored(Tenant tenant) {
    Usage usage = byLabel.get(tenant.toString());
    return usage == null ? 0 : (long) usage.rows.count();
  }

  public long bytesStored(Tenant tenant) {
    Usage usage = byLabel.get(tenant.toString());
    return usage == null ? 0 : (long) usage.bytes.count();
  }

  public void stored(RowBatch batch) {
    Usage usage = of(batch.tenant());
    usage.rows.increment(batch.rows());
    usage.bytes.increment((double) batch.rawBytes());
  }

  private Usage of(Tenant tenant) {
    String name = tenant.toString();
    return byLabel.computeIfAbsent(
        (byLabel.size() < MOST_TENANTS || byLabel.containsKey(name)) ? name : "other",
        label ->
            new Usage(
                counter("cordwood_tenant_rows_stored", "Rows that a tenant wrote", label),
                counter(
                    "cordwood_tenant_bytes_stored",
                    "The size of their values before encoding",
                    label),
                counter("cordwood_tenant_reads", "A tenant's requests for logs", label)));
  }

  private Counter counter(String name, String help, String tenant) {
    return Counter.builder(name).description(help).tag("tenant", tenant).register(registry);
  }
}
