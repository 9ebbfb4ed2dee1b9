package dev.cordwood.storage.block;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * How far a source of rows has got, such as a partition of a topic. It is stored atomically with
 * the rows that brought it there.
 *
 * @param expires when it may be forgotten, in milliseconds since 1970
 */
public record Mark(String source, long position, long expires) {
  public static final long NEVER = Long.MAX_VALUE;

  public static Mark lasting(String source, long position) {
    return new Mark(source, position, NEVER);
  }

  public boolean isLasting() {
    return expires == NEVER;
  }

  public Mark max(Mark other) {
    return other.position > position ? other : this;
  }

  public static void write(Collection<Mark> marks, ByteBuilder out) {
    out.appendVarLong(marks.size());
    for (Mark mark : marks) {
      out.appendSized(mark.source);
      out.appendVarLong(mark.position);
      out.appendVarLong(mark.expires);
    }
  }

  public static List<Mark> read(ByteReader in) {
    List<Mark> marks = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      marks.add(new Mark(in.readSizedString(), in.readVarLong(), in.readVarLong()));
    }
    return List.copyOf(marks);
  }
}
