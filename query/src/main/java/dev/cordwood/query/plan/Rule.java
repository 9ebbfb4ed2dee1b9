package dev.cordwood.query.plan;

import dev.cordwood.query.tree.Pipe;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Replaces two neighbouring pipes with others that give the same rows for less work. */
@FunctionalInterface
interface Rule {
  /** The replacement, or null if the rule does not apply. */
  @Nullable List<Pipe> rewrite(Pipe first, Pipe second);
}
