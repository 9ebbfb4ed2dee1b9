package dev.cordwood.server.sql;

import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Views in the manifest of a data folder, which is replaced atomically. */
public final class StoredViews implements Views {
  private static final String NOTE = "sql-views";

  /** The note is written with every change of the manifest. */
  private static final int MOST_CHARACTERS = 4 << 20;

  private static final int MOST_OF_A_TENANT = 256 << 10;
  private static final int MOST_DROPPED = 100;

  private final Storage storage;
  private @Nullable Map<String, List<View>> byTenant;

  public StoredViews(Storage storage) {
    this.storage = storage;
  }

  @Override
  public synchronized List<View> of(Tenant tenant) {
    return all().getOrDefault(tenant.toString(), List.of());
  }

  @Override
  public synchronized void store(Tenant tenant, List<View> changes) throws IOException {
    Collection<View> latest =
        View.latest(Stream.concat(of(tenant).stream(), changes.stream()).toList()).values();
    List<View> kept =
        Stream.concat(
                latest.stream().filter(View::exists),
                latest.stream()
                    .filter(each -> !each.exists())
                    .sorted(Comparator.comparingLong(View::changed).reversed())
                    .limit(MOST_DROPPED))
            .toList();
    Map<String, List<View>> changed = new TreeMap<>(all());
    changed.put(tenant.toString(), kept);
    String note = JsonMapper.shared().writeValueAsString(changed);
    long own = characters(kept);
    if (own > characters(of(tenant))
        && (own > MOST_OF_A_TENANT || note.length() > MOST_CHARACTERS)) {
      throw new HttpError(
          400,
          "a tenant's views can have %d characters, and all tenants' %d; drop some"
              .formatted(MOST_OF_A_TENANT, MOST_CHARACTERS));
    }
    storage.setNote(NOTE, note);
    byTenant = changed;
  }

  private static long characters(List<View> views) {
    return views.stream().mapToLong(each -> each.sql().length()).sum();
  }

  private Map<String, List<View>> all() {
    if (byTenant == null) {
      String note = storage.note(NOTE);
      byTenant =
          note == null
              ? Map.of()
              : JsonMapper.shared()
                  .readValue(note, new TypeReference<Map<String, List<View>>>() {});
    }
    return byTenant;
  }
}
