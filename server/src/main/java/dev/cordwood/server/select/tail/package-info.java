/** Live tail, fed by the write path. */
@NullMarked
package dev.cordwood.server.select.tail;

import org.jspecify.annotations.NullMarked;
