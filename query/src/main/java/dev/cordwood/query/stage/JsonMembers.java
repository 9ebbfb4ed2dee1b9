package dev.cordwood.query.stage;

import dev.cordwood.query.json.JsonCursor;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import org.jspecify.annotations.Nullable;

/** {@code json} without picks: all members, nested ones too, but for arrays and nulls. */
final class JsonMembers implements LineSyntax {
  private final JsonWalker json = new JsonWalker();
  private final ByteBuilder path = new ByteBuilder();
  private final JsonWalker.Member member = this::member;
  private Visitor visitor = (_, _, _, _, _, _) -> {};
  private int depth;

  @Override
  public @Nullable Fault parse(Slice line, Visitor newVisitor) {
    visitor = newVisitor;
    int at = json.start(line);
    if (!json.is(at, '{')) {
      return JsonWalker.NO_OBJECT;
    }
    return json.each(at, member) == JsonWalker.FAILED ? JsonWalker.MALFORMED : null;
  }

  private int member(int at) {
    int parent = path.length();
    if (json.is(at, '{')) {
      appendKey();
      int end = ++depth > JsonWalker.MAX_DEPTH ? JsonWalker.FAILED : json.each(at, member);
      depth--;
      path.setLength(parent);
      return end;
    }
    int end = json.read(at);
    if (end != JsonWalker.FAILED && !json.is(at, '[') && !json.isNull(at)) {
      Slice value = json.value;
      if (parent == 0) {
        visitor.label(
            json.key.bytes(),
            json.key.from(),
            json.key.to(),
            value.bytes(),
            value.from(),
            value.to());
      } else {
        appendKey();
        visitor.label(path.array(), 0, path.length(), value.bytes(), value.from(), value.to());
        path.setLength(parent);
      }
    }
    return end;
  }

  private void appendKey() {
    if (path.length() > 0 && !json.key.isEmpty()) {
      path.append(NESTING);
    }
    byte[] key = json.key.bytes();
    int to = json.key.to();
    int from = JsonCursor.skipSpace(key, json.key.from(), to);
    while (to > from && JsonCursor.isSpace(key[to - 1])) {
      to--;
    }
    path.append(key, from, to);
  }

  @Override
  public boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    return JsonWalker.worksOnTemplate(template, digitsInKeys);
  }
}
