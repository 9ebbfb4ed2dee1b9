/** The route that gives a query's rows, and their formats. */
@NullMarked
package dev.cordwood.server.select.rows;

import org.jspecify.annotations.NullMarked;
