/** Byte strings without objects: views, buffers, hashing and search. */
@NullMarked
package dev.cordwood.storage.bytes;

import org.jspecify.annotations.NullMarked;
