/** Numbers, durations, sizes and replacements, written as Go programs read and write them. */
@NullMarked
package dev.cordwood.query.gotext;

import org.jspecify.annotations.NullMarked;
