package dev.cordwood.query.regex;

import java.util.ArrayList;
import java.util.List;

/** A parsed pattern, with its flags already applied. */
sealed interface Node {
  int UNBOUNDED = -1;

  /** One character of a set. */
  record Char(CharSet set) implements Node {}

  record Assertion(Anchor anchor) implements Node {}

  /** With no items, the empty text. */
  record Sequence(List<Node> items) implements Node {}

  /** Earlier options are preferred. */
  record Choice(List<Node> options) implements Node {}

  record Repeat(Node body, int min, int max, boolean greedy) implements Node {}

  record Group(Node body, int number) implements Node {}

  /** The same node, unable to match these characters. */
  default Node without(CharSet banned) {
    return switch (this) {
      case Char(CharSet set) -> new Char(set.negate().or(banned).negate());
      case Assertion _ -> this;
      case Sequence(List<Node> items) -> new Sequence(without(banned, items));
      case Choice(List<Node> options) -> new Choice(without(banned, options));
      case Repeat(Node body, int min, int max, boolean greedy) ->
          new Repeat(body.without(banned), min, max, greedy);
      case Group(Node body, int number) -> new Group(body.without(banned), number);
    };
  }

  private static List<Node> without(CharSet banned, List<Node> nodes) {
    List<Node> narrowed = new ArrayList<>();
    for (Node node : nodes) {
      narrowed.add(node.without(banned));
    }
    return narrowed;
  }
}
