/** Rewrites of a query's tree, and what can be known of it without running it. */
@NullMarked
package dev.cordwood.query.plan;

import org.jspecify.annotations.NullMarked;
