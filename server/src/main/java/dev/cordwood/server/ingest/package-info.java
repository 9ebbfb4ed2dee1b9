/** Wires the ingestion protocols, each in a package of its own, to their routes and flags. */
@NullMarked
package dev.cordwood.server.ingest;

import org.jspecify.annotations.NullMarked;
