package dev.cordwood.server.cluster.wire;

import dev.cordwood.server.sql.View;
import java.util.List;

/** Stores the changes, if there are any, and asks for a tenant's views. */
public record ViewsRequest(long tenant, List<View> changes) {
  public ViewsRequest {
    changes = List.copyOf(changes);
  }
}
