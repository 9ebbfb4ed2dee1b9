/** Care of the process: the heap's size and the native libraries. */
@NullMarked
package dev.cordwood.server.runtime;

import org.jspecify.annotations.NullMarked;
