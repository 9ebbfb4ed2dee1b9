/** Rows that are logged but not yet in a part, and their sorting into parts. */
@NullMarked
package dev.cordwood.storage.memtable;

import org.jspecify.annotations.NullMarked;
