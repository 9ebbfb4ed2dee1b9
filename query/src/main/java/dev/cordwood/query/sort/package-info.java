/** Orders rows, in memory or on disk, and keeps only as many as a limit needs. */
@NullMarked
package dev.cordwood.query.sort;

import org.jspecify.annotations.NullMarked;
