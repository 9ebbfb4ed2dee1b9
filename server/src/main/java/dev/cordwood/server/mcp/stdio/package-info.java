/** {@code cordwood mcp}, which carries the Model Context Protocol between stdio and a server. */
@NullMarked
package dev.cordwood.server.mcp.stdio;

import org.jspecify.annotations.NullMarked;
