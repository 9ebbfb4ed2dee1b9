/** Runs the first part of a query where the rows are, and gathers what comes of it. */
@NullMarked
package dev.cordwood.query.shard;

import org.jspecify.annotations.NullMarked;
