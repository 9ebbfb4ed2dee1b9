package dev.cordwood.query.exec;

import java.util.function.Consumer;

/** Work that the pool does in short steps, one after another. */
@FunctionalInterface
interface Lane<T> {
  /** Does one step, which may give a result. False once all is done. */
  boolean advance(Consumer<T> results);
}
