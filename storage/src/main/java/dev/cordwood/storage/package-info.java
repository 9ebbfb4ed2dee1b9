/** An embeddable store of log rows: write batches, scan blocks. It knows no HTTP and no LogsQL. */
@NullMarked
package dev.cordwood.storage;

import org.jspecify.annotations.NullMarked;
