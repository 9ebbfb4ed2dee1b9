/** The routes that show rules, alerts and recorded series. */
@NullMarked
package dev.cordwood.server.rules.api;

import org.jspecify.annotations.NullMarked;
