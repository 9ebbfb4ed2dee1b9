/** The routes that list fields, values and streams, each with its count of rows. */
@NullMarked
package dev.cordwood.server.select.values;

import org.jspecify.annotations.NullMarked;
