/** Tables that number distinct values and tuples, with no object for each. */
@NullMarked
package dev.cordwood.query.keys;

import org.jspecify.annotations.NullMarked;
