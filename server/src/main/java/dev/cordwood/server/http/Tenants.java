package dev.cordwood.server.http;

import dev.cordwood.storage.block.Tenant;
import java.util.List;

/**
 * The tenants that a caller may use.
 *
 * @param listed none for all
 */
public record Tenants(List<Tenant> listed) {
  public static final Tenants ALL = new Tenants(List.of());

  public boolean includes(Tenant tenant) {
    return listed.isEmpty() || listed.contains(tenant);
  }

  /** Returns the tenant, or throws a 403. */
  public Tenant require(Tenant tenant) {
    if (!includes(tenant)) {
      throw new HttpError(403, "these credentials are not for the tenant " + tenant);
    }
    return tenant;
  }

  Tenant first() {
    return listed.isEmpty() ? Tenant.DEFAULT : listed.getFirst();
  }
}
