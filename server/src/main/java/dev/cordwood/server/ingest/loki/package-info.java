/** Loki's push API, in JSON and in protobuf. */
@NullMarked
package dev.cordwood.server.ingest.loki;

import org.jspecify.annotations.NullMarked;
