/** The ways out: alerts to Alertmanager, and samples to Prometheus's remote write. */
@NullMarked
package dev.cordwood.server.rules.send;

import org.jspecify.annotations.NullMarked;
