package dev.cordwood.server.http;

import java.io.IOException;

/**
 * Answers a request on its own virtual thread. Returning without a reply sends an empty one.
 *
 * <p>An {@link HttpError} becomes its status and message, and any other exception a 500. If part of
 * a reply has been sent, the connection is cut instead, which the client sees as a failure.
 */
@FunctionalInterface
public interface Handler {
  void handle(Exchange exchange) throws IOException, InterruptedException;
}
