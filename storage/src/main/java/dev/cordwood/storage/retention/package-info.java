/** Which times are kept, and the dropping of the others. */
@NullMarked
package dev.cordwood.storage.retention;

import org.jspecify.annotations.NullMarked;
