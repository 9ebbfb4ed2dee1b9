/** Reads SQL with JSqlParser, and refuses whatever the tree has no place for. */
@NullMarked
package dev.cordwood.query.sql.parse;

import org.jspecify.annotations.NullMarked;
