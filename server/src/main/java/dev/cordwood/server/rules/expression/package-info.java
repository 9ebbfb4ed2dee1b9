/** A rule's query in either language: the samples that it gives, and the logs behind them. */
@NullMarked
package dev.cordwood.server.rules.expression;

import org.jspecify.annotations.NullMarked;
