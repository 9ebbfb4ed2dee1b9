/** Rows as they enter and leave storage: batches to write, blocks to scan. */
@NullMarked
package dev.cordwood.storage.block;

import org.jspecify.annotations.NullMarked;
