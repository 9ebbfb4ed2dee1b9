package dev.cordwood.query.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.tree.Stage;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code json a, b="c[0]"}. What a path does not find is an empty label. */
final class JsonPicks implements LineSyntax {
  private record Pick(String label, byte[] name, List<JsonPath.Turn> turns) {}

  private final JsonWalker json = new JsonWalker();
  private final List<Pick> picks;
  private final boolean digitsInKeys;
  private Visitor visitor = (_, _, _, _, _, _) -> {};

  JsonPicks(List<Stage.Pick> written) {
    picks =
        written.stream()
            .map(
                each ->
                    new Pick(
                        each.label(), each.label().getBytes(UTF_8), JsonPath.parse(each.source())))
            .toList();
    digitsInKeys =
        written.stream().anyMatch(each -> each.source().chars().anyMatch(Digits::isDigit));
  }

  @Override
  public List<String> labels() {
    return picks.stream().map(Pick::label).toList();
  }

  @Override
  public @Nullable Fault parse(Slice line, Visitor newVisitor) {
    visitor = newVisitor;
    int at = json.start(line);
    if (line.isEmpty()) {
      return null;
    }
    if (!json.is(at, '{') && !json.is(at, '[') && !json.is(at, '"')) {
      return JsonWalker.NO_OBJECT;
    }
    var _ = descend(at, picks, 0);
    for (Pick pick : picks) {
      visitor.label(pick.name, 0, pick.name.length, line.bytes(), line.from(), line.from());
    }
    return null;
  }

  /** Passes the value at a place, to which the first {@code depth} turns of these picks lead. */
  private int descend(int at, List<Pick> here, int depth) {
    boolean deeper = false;
    int end = JsonWalker.FAILED;
    for (Pick pick : here) {
      deeper |= pick.turns.size() > depth;
      if (pick.turns.size() == depth) {
        end = json.read(at);
        Slice value = json.value;
        if (end != JsonWalker.FAILED) {
          visitor.label(
              pick.name,
              0,
              pick.name.length,
              value.bytes(),
              value.from(),
              json.isNull(at) ? value.from() : value.to());
        }
      }
    }
    boolean object = json.is(at, '{');
    if (!deeper || depth > JsonWalker.MAX_DEPTH || !(object || json.is(at, '['))) {
      return end != JsonWalker.FAILED ? end : json.read(at);
    }
    int[] index = {0};
    return json.each(
        at, member -> descend(member, following(here, depth, object, index[0]++), depth + 1));
  }

  private List<Pick> following(List<Pick> here, int depth, boolean object, int index) {
    List<Pick> found = List.of();
    for (Pick pick : here) {
      JsonPath.Turn turn = pick.turns.size() > depth ? pick.turns.get(depth) : null;
      if (turn != null
          && (object
              ? (turn.key() != null && turn.key().contentEquals(json.key))
              : turn.index() == index)) {
        found = found.isEmpty() ? new ArrayList<>(1) : found;
        found.add(pick);
      }
    }
    return found;
  }

  @Override
  public boolean worksOnTemplate(Slice template, boolean digitsInLabels) {
    return JsonWalker.worksOnTemplate(template, digitsInKeys);
  }

  @Override
  public boolean picks() {
    return true;
  }
}
