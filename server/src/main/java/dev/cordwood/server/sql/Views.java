package dev.cordwood.server.sql;

import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.util.List;

/** Where views are kept. */
public interface Views {
  /** A tenant's views, dropped ones too, and perhaps several changes of each. */
  List<View> of(Tenant tenant);

  /** Returns once the changes are durable. */
  void store(Tenant tenant, List<View> changes) throws IOException;
}
