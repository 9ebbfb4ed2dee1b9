/** The Datadog agent's logs API. */
@NullMarked
package dev.cordwood.server.ingest.datadog;

import org.jspecify.annotations.NullMarked;
