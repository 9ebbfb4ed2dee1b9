/** The query API. Each family of routes has a package below this one. */
@NullMarked
package dev.cordwood.server.select;

import org.jspecify.annotations.NullMarked;
