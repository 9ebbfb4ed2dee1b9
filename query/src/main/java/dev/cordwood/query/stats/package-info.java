/** The functions of the stats pipe, each with its state for many groups. */
@NullMarked
package dev.cordwood.query.stats;

import org.jspecify.annotations.NullMarked;
