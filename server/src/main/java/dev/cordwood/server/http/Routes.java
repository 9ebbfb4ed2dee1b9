package dev.cordwood.server.http;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The route table. An exact path wins over a prefix, and a longer prefix over a shorter. */
public final class Routes {
  public static final Set<String> GET = Set.of("GET");
  public static final Set<String> POST = Set.of("POST");
  public static final Set<String> GET_OR_POST = Set.of("GET", "POST");
  public static final Set<String> ANY_METHOD = Set.of();

  private final Map<String, Route> byPath = new LinkedHashMap<>();
  private final List<Route> prefixes = new ArrayList<>();

  /** Adds a route for each path. A path that ends in {@code *} is a prefix. */
  public Routes add(Access access, Set<String> methods, Handler handler, String... paths) {
    for (String path : paths) {
      Route route = new Route(path, methods, access, handler);
      if (byPath.putIfAbsent(path, route) != null) {
        throw new IllegalArgumentException("two routes have the path " + path);
      }
      if (path.endsWith("*")) {
        prefixes.add(route);
        prefixes.sort(Comparator.comparingInt(prefix -> -prefix.path().length()));
      }
    }
    return this;
  }

  public List<Route> all() {
    return List.copyOf(byPath.values());
  }

  @Nullable Route find(String path) {
    Route exact = byPath.get(path);
    if (exact != null) {
      return exact;
    }
    for (Route route : prefixes) {
      if (path.regionMatches(0, route.path(), 0, route.path().length() - 1)) {
        return route;
      }
    }
    return null;
  }
}
