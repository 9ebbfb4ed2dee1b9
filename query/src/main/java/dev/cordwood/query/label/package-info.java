/** Stored rows as Loki's labels: their names, and the two labels that are derived. */
@NullMarked
package dev.cordwood.query.label;

import org.jspecify.annotations.NullMarked;
