/**
 * Compiles SQL to a LogsQL tree. NULL is the empty value, and each computed value gets a field of
 * its own.
 */
@NullMarked
package dev.cordwood.query.sql.compile;

import org.jspecify.annotations.NullMarked;
