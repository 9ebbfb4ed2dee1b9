/** Turns LogsQL text into a syntax tree, or into an error that points at the place. */
@NullMarked
package dev.cordwood.query.parse;

import org.jspecify.annotations.NullMarked;
