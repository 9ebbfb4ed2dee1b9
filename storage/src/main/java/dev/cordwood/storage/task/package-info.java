/** Waiting for background work. */
@NullMarked
package dev.cordwood.storage.task;

import org.jspecify.annotations.NullMarked;
