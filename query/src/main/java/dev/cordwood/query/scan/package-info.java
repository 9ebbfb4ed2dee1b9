/** Reads a tenant's blocks from a snapshot as batches, and counts the work. */
@NullMarked
package dev.cordwood.query.scan;

import org.jspecify.annotations.NullMarked;
