/** Which parts and memtables make up the database, in memory and in the manifest. */
@NullMarked
package dev.cordwood.storage.catalog;

import org.jspecify.annotations.NullMarked;
