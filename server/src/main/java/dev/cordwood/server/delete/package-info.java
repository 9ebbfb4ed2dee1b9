/** Deletes the logs that a filter matches, in tasks that outlive a restart. */
@NullMarked
package dev.cordwood.server.delete;

import org.jspecify.annotations.NullMarked;
