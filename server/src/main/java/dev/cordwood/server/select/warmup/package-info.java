/** Gets the query code compiled before the first user needs it. */
@NullMarked
package dev.cordwood.server.select.warmup;

import org.jspecify.annotations.NullMarked;
