/** The templates in alerts' labels and annotations. */
@NullMarked
package dev.cordwood.server.rules.text;

import org.jspecify.annotations.NullMarked;
