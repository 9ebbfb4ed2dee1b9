/** The part of SQL that Cordwood answers, as a small immutable tree. */
@NullMarked
package dev.cordwood.query.sql.tree;

import org.jspecify.annotations.NullMarked;
