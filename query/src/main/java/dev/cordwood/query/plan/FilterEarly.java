package dev.cordwood.query.plan;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.tree.Trees;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A filter moves ahead of pipes that leave its fields alone, and so may reach the scan. */
final class FilterEarly implements Rule {
  @Override
  public @Nullable List<Pipe> rewrite(Pipe first, Pipe second) {
    if (!(second instanceof Pipe.Where(Filter filter))) {
      return null;
    }
    if (first instanceof Pipe.Where(Filter earlier)) {
      return List.of(new Pipe.Where(Filter.and(earlier, filter)));
    }
    boolean independent =
        (PipeTraits.isOneToOne(first) || first instanceof Stage)
            && Trees.leaves(filter).stream().noneMatch(Filter.Time.class::isInstance)
            && Trees.fieldsRead(filter).stream()
                .allMatch(field -> !field.prefix() && !PipeTraits.mayChange(first, field.name()));
    return independent ? List.of(second, first) : null;
  }
}
