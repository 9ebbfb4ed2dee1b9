/** The server's own log. Code writes to it through {@link java.lang.System.Logger}. */
@NullMarked
package dev.cordwood.server.log;

import org.jspecify.annotations.NullMarked;
