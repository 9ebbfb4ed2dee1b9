/** Rows as columns with a selection: what pipes take and give. */
@NullMarked
package dev.cordwood.query.batch;

import org.jspecify.annotations.NullMarked;
