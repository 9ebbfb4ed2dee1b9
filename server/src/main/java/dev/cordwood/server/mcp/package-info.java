/**
 * The Model Context Protocol over HTTP, without sessions. The official Java SDK is not used: its
 * HTTP transports are servlets, it runs tools on Reactor's threads instead of the request's, and it
 * would slow each start.
 */
@NullMarked
package dev.cordwood.server.mcp;

import org.jspecify.annotations.NullMarked;
