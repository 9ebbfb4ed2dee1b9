/** Days as folders that can be copied: snapshots, detaching and attaching. */
@NullMarked
package dev.cordwood.storage.partition;

import org.jspecify.annotations.NullMarked;
