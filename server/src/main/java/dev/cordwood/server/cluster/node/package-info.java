/** The routes by which gateways use a storage node. */
@NullMarked
package dev.cordwood.server.cluster.node;

import org.jspecify.annotations.NullMarked;
