/** Evaluates metric queries: the engine aggregates the rows, and this works on its series. */
@NullMarked
package dev.cordwood.query.logql.metric;

import org.jspecify.annotations.NullMarked;
