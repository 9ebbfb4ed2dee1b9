package dev.cordwood.storage.block;

import dev.cordwood.storage.bytes.Slice;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Keeps some streams for another time than the rest.
 *
 * @param tenant null for every tenant
 */
public record RetentionRule(@Nullable Tenant tenant, StreamSelector streams, Duration keep) {
  public boolean matches(Tenant owner, Slice stream) {
    return (tenant == null || tenant.equals(owner)) && streams.matches(stream);
  }
}
