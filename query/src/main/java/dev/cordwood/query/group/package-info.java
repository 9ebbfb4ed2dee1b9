/** The pipes that group rows: stats, top, uniq, facets and their like. */
@NullMarked
package dev.cordwood.query.group;

import org.jspecify.annotations.NullMarked;
