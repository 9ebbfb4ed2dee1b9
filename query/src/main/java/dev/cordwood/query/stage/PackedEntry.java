package dev.cordwood.query.stage;

import dev.cordwood.storage.bytes.Slice;
import org.jspecify.annotations.Nullable;

/**
 * {@code unpack}: an object whose {@code _entry} is the line, and whose other strings are labels.
 */
final class PackedEntry implements LineSyntax {
  private static final Slice ENTRY = Slice.of("_entry");

  private final JsonWalker json = new JsonWalker();
  private boolean packed;

  @Override
  public @Nullable Fault parse(Slice line, Visitor visitor) {
    int start = json.start(line);
    if (line.isEmpty()) {
      return null;
    }
    if (!json.is(start, '{')) {
      return JsonWalker.NO_OBJECT;
    }
    packed = false;
    int end =
        json.each(
            start,
            at -> {
              packed |= json.is(at, '"') && json.key.contentEquals(ENTRY);
              return json.read(at);
            });
    if (end == JsonWalker.FAILED) {
      return JsonWalker.MALFORMED;
    }
    if (packed) {
      var _ = json.each(start, at -> report(at, visitor));
    }
    return null;
  }

  private int report(int at, Visitor visitor) {
    int end = json.read(at);
    Slice value = json.value;
    if (json.is(at, '"') && json.key.contentEquals(ENTRY)) {
      visitor.line(value.bytes(), value.from(), value.to());
    } else if (json.is(at, '"')) {
      visitor.label(
          json.key.bytes(),
          json.key.from(),
          json.key.to(),
          value.bytes(),
          value.from(),
          value.to());
    }
    return end;
  }
}
