/** The flags that shape storage, and the commands that work on a data folder. */
@NullMarked
package dev.cordwood.server.store;

import org.jspecify.annotations.NullMarked;
