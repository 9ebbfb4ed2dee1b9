/** Evaluates rules on their schedules, and moves their alerts from state to state. */
@NullMarked
package dev.cordwood.server.rules.eval;

import org.jspecify.annotations.NullMarked;
