/** The routes that give numbers over time: hits, and stats in Prometheus's form. */
@NullMarked
package dev.cordwood.server.select.series;

import org.jspecify.annotations.NullMarked;
