/** The one seam that all file access crosses, and the framing of every file. */
@NullMarked
package dev.cordwood.storage.fs;

import org.jspecify.annotations.NullMarked;
