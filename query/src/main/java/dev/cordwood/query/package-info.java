/**
 * Runs LogsQL over the snapshots of a storage. Start with {@link dev.cordwood.query.QueryEngine}.
 */
@NullMarked
package dev.cordwood.query;

import org.jspecify.annotations.NullMarked;
