/** The ways in which logs spell their times. */
@NullMarked
package dev.cordwood.server.ingest.time;

import org.jspecify.annotations.NullMarked;
