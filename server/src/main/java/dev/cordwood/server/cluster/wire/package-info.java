/** What gateways, storage nodes and Kafka's topic exchange. */
@NullMarked
package dev.cordwood.server.cluster.wire;

import org.jspecify.annotations.NullMarked;
