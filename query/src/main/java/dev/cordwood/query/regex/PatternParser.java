package dev.cordwood.query.regex;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses RE2's syntax. Unless a pattern says {@code (?-s)}, a dot matches a newline too. */
final class PatternParser {
  private static final int MAX_REPEAT = 1000;
  private static final int MAX_DEPTH = 200;

  private static final String FLAG_LETTERS = "imsU";
  private static final int ANY_CASE = 1;
  private static final int MULTILINE = 2;
  private static final int DOT_ALL = 4;
  private static final int UNGREEDY = 8;

  private final PatternScanner in;
  private final List<String> groupNames = new ArrayList<>(List.of(""));
  private int flags = DOT_ALL;
  private int depth;

  private record Counts(int min, int max) {}

  PatternParser(String pattern) {
    in = new PatternScanner(pattern);
  }

  Node parse() {
    Node root = parseChoice();
    if (in.accept(")")) {
      throw in.error("unexpected )", 0);
    }
    return root;
  }

  /** Each group's name, or "", once the pattern is parsed. Group 0 is the whole match. */
  List<String> groupNames() {
    return List.copyOf(groupNames);
  }

  private Node parseChoice() {
    List<Node> options = new ArrayList<>();
    do {
      options.add(parseSequence());
    } while (in.accept("|"));
    return options.size() == 1 ? options.getFirst() : new Node.Choice(options);
  }

  private Node parseSequence() {
    List<Node> items = new ArrayList<>();
    int previousRepeat = -1;
    while (!in.atEnd() && !in.sees("|") && !in.sees(")")) {
      int start = in.position();
      Counts counts = parseCounts();
      if (counts == null) {
        parseAtom(items);
        previousRepeat = -1;
        continue;
      }
      boolean greedy = in.accept("?") == has(UNGREEDY);
      if (previousRepeat >= 0) {
        throw in.error("a repetition cannot be repeated without parentheses", previousRepeat);
      }
      if (items.isEmpty()) {
        throw in.error("nothing to repeat", start);
      }
      Node repeat = new Node.Repeat(items.removeLast(), counts.min(), counts.max(), greedy);
      if (copies(repeat) > MAX_REPEAT) {
        throw in.error("more than " + MAX_REPEAT + " repetitions", start);
      }
      items.add(repeat);
      previousRepeat = start;
    }
    return items.size() == 1 ? items.getFirst() : new Node.Sequence(items);
  }

  /** How many times the most repeated part of a node is written out. */
  private static int copies(Node node) {
    return switch (node) {
      case Node.Char _, Node.Assertion _ -> 1;
      case Node.Sequence(List<Node> items) -> mostCopies(items);
      case Node.Choice(List<Node> options) -> mostCopies(options);
      case Node.Group(Node body, _) -> copies(body);
      case Node.Repeat(Node body, int min, int max, _) ->
          Math.max(1, Math.max(min, max)) * copies(body);
    };
  }

  private static int mostCopies(List<Node> nodes) {
    int most = 1;
    for (Node node : nodes) {
      most = Math.max(most, copies(node));
    }
    return most;
  }

  private @Nullable Counts parseCounts() {
    int start = in.position();
    Counts counts =
        switch (in.next()) {
          case '*' -> new Counts(0, Node.UNBOUNDED);
          case '+' -> new Counts(1, Node.UNBOUNDED);
          case '?' -> new Counts(0, 1);
          case '{' -> parseBraces(start);
          default -> null;
        };
    if (counts == null) {
      in.moveTo(start);
    }
    return counts;
  }

  /** Braces around anything but counts are ordinary characters. */
  private @Nullable Counts parseBraces(int start) {
    int min = parseCount();
    boolean open = in.sees(",}");
    int max = in.accept(",") ? parseCount() : min;
    if (min < 0 || (max < 0 && !open) || !in.accept("}")) {
      return null;
    }
    if (!open && max < min) {
      throw in.error("the repetition's range is backwards", start);
    }
    return new Counts(min, open ? Node.UNBOUNDED : max);
  }

  /** A number without leading zeros, capped just above the limit, or -1. */
  private int parseCount() {
    if (in.accept("0")) {
      return 0;
    }
    int count = 0;
    while (in.peek() >= '0' && in.peek() <= '9') {
      count = Math.min(count * 10 + in.next() - '0', MAX_REPEAT + 1);
    }
    return count == 0 ? -1 : count;
  }

  private void parseAtom(List<Node> items) {
    Anchor anchor = parseAnchor();
    if (anchor != null) {
      items.add(new Node.Assertion(anchor));
    } else if (in.sees("(")) {
      parseGroup(items);
    } else if (in.accept(".")) {
      items.add(new Node.Char(has(DOT_ALL) ? CharSet.ANY : CharSet.of('\n').negate()));
    } else if (in.accept("\\Q")) {
      while (!in.atEnd() && !in.accept("\\E")) {
        items.add(new Node.Char(in.adjust(CharSet.of(in.next()), has(ANY_CASE), false)));
      }
    } else {
      items.add(new Node.Char(in.readCharSet(has(ANY_CASE))));
    }
  }

  private @Nullable Anchor parseAnchor() {
    int start = in.position();
    Anchor anchor =
        switch (in.next()) {
          case '^' -> has(MULTILINE) ? Anchor.LINE_START : Anchor.TEXT_START;
          case '$' -> has(MULTILINE) ? Anchor.LINE_END : Anchor.TEXT_END;
          case '\\' ->
              switch (in.next()) {
                case 'A' -> Anchor.TEXT_START;
                case 'z' -> Anchor.TEXT_END;
                case 'b' -> Anchor.WORD_BOUNDARY;
                case 'B' -> Anchor.NO_WORD_BOUNDARY;
                default -> null;
              };
          default -> null;
        };
    if (anchor == null) {
      in.moveTo(start);
    }
    return anchor;
  }

  private void parseGroup(List<Node> items) {
    int start = in.position();
    int outerFlags = flags;
    int number = groupNames.size();
    if (in.accept("(?=") || in.accept("(?!") || in.accept("(?<=") || in.accept("(?<!")) {
      throw in.error("lookahead and lookbehind are not supported", start);
    } else if (in.accept("(?P<") || in.accept("(?<")) {
      groupNames.add(parseGroupName(start));
    } else if (in.accept("(?")) {
      parseFlags(start);
      if (in.next() == ')') {
        return;
      }
    } else {
      in.next();
      groupNames.add("");
    }
    boolean captures = groupNames.size() > number;
    if (++depth > MAX_DEPTH) {
      throw in.error("groups nest deeper than " + MAX_DEPTH, start);
    }
    Node body = parseChoice();
    if (!in.accept(")")) {
      throw in.error("missing closing )", start);
    }
    depth--;
    flags = outerFlags;
    items.add(captures ? new Node.Group(body, number) : body);
  }

  private String parseGroupName(int start) {
    String name = in.readUntil(">");
    if (name == null || name.isEmpty() || !name.chars().allMatch(NamedClasses.WORD::contains)) {
      throw in.error("a group's name must be letters, digits and _ between < and >", start);
    }
    return name;
  }

  /** Reads flags up to the colon or parenthesis that ends them. */
  private void parseFlags(int start) {
    flags |= parseFlagLetters();
    if (in.accept("-")) {
      int cleared = parseFlagLetters();
      if (cleared == 0) {
        throw in.error("expected a flag (i, m, s or U) after the minus", start);
      }
      flags &= ~cleared;
    }
    if (!in.sees(":") && !in.sees(")")) {
      in.next();
      throw in.error("expected a flag (i, m, s or U), a colon or )", start);
    }
  }

  private int parseFlagLetters() {
    int found = 0;
    while (FLAG_LETTERS.indexOf(in.peek()) >= 0) {
      found |= 1 << FLAG_LETTERS.indexOf(in.next());
    }
    return found;
  }

  private boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
