/** The commands, and the wiring that makes one server of all the features. */
@NullMarked
package dev.cordwood.server;

import org.jspecify.annotations.NullMarked;
