/** The pipes that give each row something of the rows around it in time. */
@NullMarked
package dev.cordwood.query.window;

import org.jspecify.annotations.NullMarked;
