/** Regular expressions with RE2's syntax and linear time, matched straight on UTF-8 bytes. */
@NullMarked
package dev.cordwood.query.regex;

import org.jspecify.annotations.NullMarked;
