package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@code format}. */
final class Format {
  /** Text, then a field's value. */
  private record Piece(byte[] before, Column column, Compute.@Nullable OfValue conversion) {}

  private Format() {}

  static Rewrite of(Transform.Format pipe, Allowance allowance) {
    return Rewrite.of(pipe.as(), batch -> column(batch, pipe.pattern(), allowance));
  }

  private static Column column(Batch batch, TextPattern pattern, Allowance allowance) {
    Piece[] pieces =
        pattern.placeholders().stream()
            .map(
                each ->
                    new Piece(
                        each.before().bytes(),
                        each.field() == null
                            ? ConstantColumn.empty(batch.size())
                            : batch.column(each.field()),
                        Conversions.of(each.conversion())))
            .toArray(Piece[]::new);
    byte[] tail = pattern.tail().bytes();
    Slice value = new Slice();
    return Compute.text(
        batch,
        Arrays.stream(pieces).map(Piece::column).toList(),
        allowance,
        (row, out) -> {
          int start = out.length();
          for (Piece piece : pieces) {
            out.append(piece.before);
            if (piece.conversion == null) {
              piece.column.appendTo(row, out);
            } else {
              piece.column.read(row, value);
              piece.conversion.append(value, out);
            }
            allowance.checkValue(out, start);
          }
          out.append(tail);
        });
  }
}
