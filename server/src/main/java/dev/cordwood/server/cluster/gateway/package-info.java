/**
 * A server without data of its own, which spreads writes over storage nodes and fans queries out to
 * them.
 */
@NullMarked
package dev.cordwood.server.cluster.gateway;

import org.jspecify.annotations.NullMarked;
