/** Reads and writes the JSON of log rows and field values, on bytes and without allocation. */
@NullMarked
package dev.cordwood.query.json;

import org.jspecify.annotations.NullMarked;
