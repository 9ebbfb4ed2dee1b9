/** The in-memory shapes of a column, shared by storage and queries. */
@NullMarked
package dev.cordwood.storage.column;

import org.jspecify.annotations.NullMarked;
