/** Alerts and recording rules: their flags, and the wiring of the packages below. */
@NullMarked
package dev.cordwood.server.rules;

import org.jspecify.annotations.NullMarked;
