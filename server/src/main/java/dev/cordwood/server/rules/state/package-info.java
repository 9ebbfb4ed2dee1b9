/**
 * What rules keep on disk: their alerts, how far they have got, and samples that wait to be sent.
 */
@NullMarked
package dev.cordwood.server.rules.state;

import org.jspecify.annotations.NullMarked;
