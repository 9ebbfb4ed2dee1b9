/** What lets a scan skip blocks: token filters and stream postings. */
@NullMarked
package dev.cordwood.storage.index;

import org.jspecify.annotations.NullMarked;
