/** The way of a row from an append to a part: group commit and flushing. */
@NullMarked
package dev.cordwood.storage.write;

import org.jspecify.annotations.NullMarked;
