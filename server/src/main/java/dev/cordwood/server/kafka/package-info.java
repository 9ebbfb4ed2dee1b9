/**
 * Apache Kafka as the replicated log: gateways write to a topic, and storage nodes read their shard
 * of it.
 */
@NullMarked
package dev.cordwood.server.kafka;

import org.jspecify.annotations.NullMarked;
