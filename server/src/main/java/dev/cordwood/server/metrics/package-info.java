/** The /metrics route, and the meters of storage and of the process. */
@NullMarked
package dev.cordwood.server.metrics;

import org.jspecify.annotations.NullMarked;
