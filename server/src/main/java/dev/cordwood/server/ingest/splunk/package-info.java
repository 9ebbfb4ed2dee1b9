/** Splunk's HTTP Event Collector. */
@NullMarked
package dev.cordwood.server.ingest.splunk;

import org.jspecify.annotations.NullMarked;
