/**
 * Evaluates filters: first on a block's metadata, then on its columns. Most filters are a {@code
 * ValueTest}, which {@code ColumnScan} applies as few times as a column's shape allows.
 */
@NullMarked
package dev.cordwood.query.filter;

import org.jspecify.annotations.NullMarked;
