package dev.cordwood.query.regex;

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
}
