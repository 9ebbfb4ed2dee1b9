package dev.cordwood.server.http;

import java.util.Set;

/**
 * One entry of the route table.
 *
 * @param path an exact path, or a prefix if it ends in {@code *}; also the label in metrics
 * @param methods none for any method
 */
public record Route(String path, Set<String> methods, Access access, Handler handler) {
  boolean allows(String method) {
    return methods.isEmpty()
        || methods.contains(method)
        || (method.equals("HEAD") && methods.contains("GET"));
  }
}
