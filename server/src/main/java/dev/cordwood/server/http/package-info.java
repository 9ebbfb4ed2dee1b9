/** The HTTP listener, its table of routes, and what a handler sees of a request. */
@NullMarked
package dev.cordwood.server.http;

import org.jspecify.annotations.NullMarked;
