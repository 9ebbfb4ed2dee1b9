/** Loki's query API. Its push API is among the protocols of ingestion. */
@NullMarked
package dev.cordwood.server.loki;

import org.jspecify.annotations.NullMarked;
