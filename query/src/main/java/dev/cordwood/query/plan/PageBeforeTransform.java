package dev.cordwood.query.plan;

import dev.cordwood.query.tree.Pipe;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that a limit or offset drops need not be transformed, and a sort may be next in line. */
final class PageBeforeTransform implements Rule {
  @Override
  public @Nullable List<Pipe> rewrite(Pipe first, Pipe second) {
    boolean pages = second instanceof Pipe.Limit || second instanceof Pipe.Offset;
    return pages && PipeTraits.isOneToOne(first) ? List.of(second, first) : null;
  }
}
