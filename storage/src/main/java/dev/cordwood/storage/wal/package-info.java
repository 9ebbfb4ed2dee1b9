/** The write-ahead log, which makes rows durable before they are in a part. */
@NullMarked
package dev.cordwood.storage.wal;

import org.jspecify.annotations.NullMarked;
