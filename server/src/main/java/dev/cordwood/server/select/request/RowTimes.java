package dev.cordwood.server.select.request;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.block.Fields;

/** What pipes do to the times of rows. */
public final class RowTimes {
  private RowTimes() {}

  /**
   * Whether the pipe works on each row alone and leaves it a time. Text that is unpacked seldom has
   * a {@code _time}, and then it is meant as one.
   */
  public static boolean areKept(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Conditional(_, Transform transform) -> areKept(transform);
      case Pipe.TimeAdd _,
          Transform.UnpackJson _,
          Transform.UnpackLogfmt _,
          Transform.UnpackSyslog _,
          Transform.SetStreamFields _ ->
          true;
      default -> PipeTraits.isRowwise(pipe) && !PipeTraits.mayChange(pipe, Fields.TIME);
    };
  }

  /** A row's {@code _time}, or {@link Timestamps#INVALID} if a pipe has made it something else. */
  public static long of(Batch batch, int row) {
    return Timestamps.read(batch.column(Fields.TIME), row);
  }
}
