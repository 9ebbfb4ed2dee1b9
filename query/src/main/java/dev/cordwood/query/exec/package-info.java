/** Runs pipelines of batches on a shared pool, within a budget of memory and time. */
@NullMarked
package dev.cordwood.query.exec;

import org.jspecify.annotations.NullMarked;
