/** Which parts to merge, and the merging. */
@NullMarked
package dev.cordwood.storage.merge;

import org.jspecify.annotations.NullMarked;
