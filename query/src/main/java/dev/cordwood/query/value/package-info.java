/** How LogsQL reads field values and literals: numbers, durations, times, addresses and text. */
@NullMarked
package dev.cordwood.query.value;

import org.jspecify.annotations.NullMarked;
