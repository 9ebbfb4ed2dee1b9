/** JSON lines: one object for each row. */
@NullMarked
package dev.cordwood.server.ingest.jsonline;

import org.jspecify.annotations.NullMarked;
