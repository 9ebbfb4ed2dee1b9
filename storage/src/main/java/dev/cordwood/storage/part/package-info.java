/** Parts: immutable files of sorted blocks. */
@NullMarked
package dev.cordwood.storage.part;

import org.jspecify.annotations.NullMarked;
