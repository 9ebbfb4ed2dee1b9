/** Columns to bytes and back. Each codec describes its layout beside its constants. */
@NullMarked
package dev.cordwood.storage.encoding;

import org.jspecify.annotations.NullMarked;
