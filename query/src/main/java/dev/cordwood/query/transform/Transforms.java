package dev.cordwood.query.transform;

import dev.cordwood.query.exec.Step;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import java.util.function.Predicate;

/** Chooses the implementation of a pipe that rewrites rows. */
public final class Transforms {
  private Transforms() {}

  /**
   * Compiles a pipe whose filters have no subqueries.
   *
   * @param needed false for a field that nothing after the pipe reads
   */
  public static Step compile(Pipe pipe, Predicate<String> needed) {
    throw new IllegalArgumentException("not a transform: " + Printer.print(pipe));
  }
}
