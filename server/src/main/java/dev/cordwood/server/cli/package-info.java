/** Reading flags in VictoriaLogs's style. Each feature declares its own in a picocli mixin. */
@NullMarked
package dev.cordwood.server.cli;

import org.jspecify.annotations.NullMarked;
