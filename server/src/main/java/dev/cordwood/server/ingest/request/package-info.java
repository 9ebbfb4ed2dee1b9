/** What all ingestion routes share: their arguments, their bodies and their answers. */
@NullMarked
package dev.cordwood.server.ingest.request;

import org.jspecify.annotations.NullMarked;
