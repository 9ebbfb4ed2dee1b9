/** OpenTelemetry's logs over HTTP, in protobuf and in JSON. */
@NullMarked
package dev.cordwood.server.ingest.otlp;

import org.jspecify.annotations.NullMarked;
