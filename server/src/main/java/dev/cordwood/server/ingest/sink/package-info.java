/** The one path from any protocol's fields to storage: mapping, limits, batches and refusals. */
@NullMarked
package dev.cordwood.server.ingest.sink;

import org.jspecify.annotations.NullMarked;
