package dev.cordwood.server.http;

import java.io.IOException;

/** Decides whether a request may reach its route. Every request passes it, whatever the route. */
@FunctionalInterface
public interface Gate {
  /**
   * Returns whether the route's handler should run; if not, the gate has replied.
   *
   * @throws HttpError to refuse
   */
  boolean admit(Route route, Exchange exchange) throws IOException;
}
