package dev.cordwood.server.http;

/** What a caller must be allowed to do to use a route. */
public enum Access {
  /** Nothing: the route shows no data and changes none. */
  OPEN,
  /** Read the logs of the request's tenant. */
  READ,
  /** Add logs to the request's tenant. */
  WRITE,
  /** See or change the whole server. */
  ADMIN
}
