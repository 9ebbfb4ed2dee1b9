/** Turns the bytes that were sent into records: compression, character sets and framing. */
@NullMarked
package dev.cordwood.server.ingest.body;

import org.jspecify.annotations.NullMarked;
