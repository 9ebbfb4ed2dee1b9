/** The pipes that rewrite the fields of each row on its own. */
@NullMarked
package dev.cordwood.query.transform;

import org.jspecify.annotations.NullMarked;
