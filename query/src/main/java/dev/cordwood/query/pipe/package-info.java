/** The pipes that choose, add or describe rows without sorting or grouping them. */
@NullMarked
package dev.cordwood.query.pipe;

import org.jspecify.annotations.NullMarked;
