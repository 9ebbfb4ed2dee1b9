/** The immutable syntax tree of LogsQL, which prints back to text that parses to an equal tree. */
@NullMarked
package dev.cordwood.query.tree;

import org.jspecify.annotations.NullMarked;
