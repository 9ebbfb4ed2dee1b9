/** Elasticsearch's bulk API, and the questions that its shippers ask before they send. */
@NullMarked
package dev.cordwood.server.ingest.elasticsearch;

import org.jspecify.annotations.NullMarked;
