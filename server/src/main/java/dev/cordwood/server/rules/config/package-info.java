/** Rule files, as vmalert and Loki's ruler read them. */
@NullMarked
package dev.cordwood.server.rules.config;

import org.jspecify.annotations.NullMarked;
