package dev.cordwood.server.cluster.wire;

import static java.util.Objects.requireNonNull;

/** Asks for the tenants that have rows between two times. The answer lists them packed. */
public record TenantsRequest(Expectation expects, long min, long max) {
  public TenantsRequest {
    requireNonNull(expects, "expects");
  }
}
