/** SQL's routes, and its views. */
@NullMarked
package dev.cordwood.server.sql;

import org.jspecify.annotations.NullMarked;
