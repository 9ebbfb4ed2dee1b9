package dev.cordwood.query.regex;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out which literal texts every match contains, so that cheaper searches can come first. */
final class RequiredLiterals {
  private static final int MAX_CLASS_SIZE = 4;
  private static final int MAX_PRODUCT = 16;
  private static final int MAX_ALTERNATIVES = 1000;
  private static final int MAX_LENGTH = 200;
  private static final int MAX_CLAUSES = 8;
  private static final List<Literal> EMPTY = List.of(new Literal("", false, false, false));

  /**
   * What is known of a node's matches.
   *
   * @param exact all the texts that it can match, if they are few
   * @param clauses otherwise, lists of which each has a member in every match
   */
  private record Facts(@Nullable List<Literal> exact, List<List<Literal>> clauses) {
    static final Facts UNKNOWN = new Facts(null, List.of());

    static Facts exactly(List<Literal> texts) {
      return new Facts(texts, List.of());
    }

    /** The useful clauses, the most telling first. */
    List<List<Literal>> required() {
      return (exact == null ? clauses : List.of(exact))
          .stream()
              .filter(clause -> shortest(clause) > 0)
              .sorted(Comparator.comparingInt(clause -> clause.size() - 4 * shortest(clause)))
              .limit(MAX_CLAUSES)
              .toList();
    }
  }

  private RequiredLiterals() {}

  static List<List<Literal>> of(Node root) {
    return factsOf(root).required();
  }

  private static int shortest(List<Literal> clause) {
    return clause.stream().mapToInt(literal -> literal.text().length()).min().orElse(0);
  }

  private static Facts factsOf(Node node) {
    return switch (node) {
      case Node.Char(CharSet set) -> ofCharacter(set);
      case Node.Assertion(Anchor anchor) -> {
        boolean starts = anchor == Anchor.TEXT_START || anchor == Anchor.LINE_START;
        boolean ends = anchor == Anchor.TEXT_END || anchor == Anchor.LINE_END;
        yield Facts.exactly(List.of(new Literal("", false, starts, ends)));
      }
      case Node.Group(Node body, _) -> factsOf(body);
      case Node.Sequence(List<Node> items) -> ofSequence(items);
      case Node.Choice(List<Node> options) -> ofChoice(options);
      case Node.Repeat(Node body, int min, int max, _) -> {
        if (min > 0) {
          yield new Facts(null, factsOf(body).required());
        }
        yield max == 1 ? ofChoice(List.of(body, new Node.Sequence(List.of()))) : Facts.UNKNOWN;
      }
    };
  }

  private static Facts ofCharacter(CharSet set) {
    // U+FFFD also matches any malformed byte, so it spells no text.
    if (set.size() > MAX_CLASS_SIZE || set.contains(Program.REPLACEMENT_CHARACTER)) {
      return Facts.UNKNOWN;
    }
    List<Literal> texts = new ArrayList<>();
    int[] members = set.members();
    boolean oneLetter = members.length > 1;
    for (int member : members) {
      if (Character.getType(member) == Character.SURROGATE) {
        return Facts.UNKNOWN;
      }
      oneLetter &= CaseFolding.fold(member) == CaseFolding.fold(members[0]);
      texts.add(new Literal(Character.toString(member), false, false, false));
    }
    return Facts.exactly(
        oneLetter ? List.of(new Literal(texts.getFirst().text(), true, false, false)) : texts);
  }

  private static Facts ofSequence(List<Node> items) {
    List<List<Literal>> clauses = new ArrayList<>();
    List<Literal> run = EMPTY;
    for (Node item : items) {
      Facts facts = factsOf(item);
      List<Literal> texts = facts.exact();
      if (texts != null
          && run.size() * texts.size() <= MAX_PRODUCT
          && run.stream().allMatch(literal -> literal.text().length() < MAX_LENGTH)) {
        run = product(run, texts);
      } else {
        clauses.add(run);
        clauses.addAll(facts.clauses());
        run = texts == null ? EMPTY : texts;
      }
    }
    if (clauses.isEmpty()) {
      return Facts.exactly(run);
    }
    clauses.add(run);
    return new Facts(null, clauses);
  }

  private static List<Literal> product(List<Literal> heads, List<Literal> tails) {
    List<Literal> joined = new ArrayList<>();
    for (Literal head : heads) {
      for (Literal tail : tails) {
        joined.add(
            new Literal(
                head.text() + tail.text(),
                head.anyCase() || tail.anyCase(),
                head.startsLine() || (head.text().isEmpty() && tail.startsLine()),
                tail.endsLine() || (tail.text().isEmpty() && head.endsLine())));
      }
    }
    return joined;
  }

  private static Facts ofChoice(List<Node> options) {
    List<Literal> union = new ArrayList<>();
    boolean exact = true;
    for (Node option : options) {
      Facts facts = factsOf(option);
      List<Literal> texts = facts.exact();
      exact &= texts != null;
      union.addAll(texts != null ? texts : facts.required().stream().findFirst().orElse(EMPTY));
      if (union.size() > MAX_ALTERNATIVES) {
        return Facts.UNKNOWN;
      }
    }
    return exact ? Facts.exactly(union) : new Facts(null, List.of(union));
  }
}
