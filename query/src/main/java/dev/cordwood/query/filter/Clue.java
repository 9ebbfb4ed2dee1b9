package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TemplateList;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.token.Tokens;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Needles of which every matching value contains one. It rules out blocks, templates and rows. */
final class Clue {
  static final long NO_NUMBER = -1;

  /** A test that requires more than this many things gains little from the rest. */
  static final int MOST_PER_TEST = 8;

  /** With more needles, a token filter's false positives let every block through. */
  private static final int MOST_NEEDLES = 1000;

  /** Each probe is a pass over the column. */
  private static final int MOST_SEARCHED = 12;

  /** Empty if some needle has no tokens. */
  private final List<Tokens> tokens;

  /** Empty if searching would not pay. */
  private final List<Needle> searched;

  private final List<Probe> irregularCases;
  private final List<Probe> valueProbes = new ArrayList<>();
  private final Set<NumberColumn.Kind> numberKinds = EnumSet.noneOf(NumberColumn.Kind.class);
  private final long requiredNumber;

  private Clue(List<Needle> needles) {
    List<Tokens> allTokens = needles.stream().map(Needle::tokens).toList();
    tokens = allTokens.stream().anyMatch(Tokens::isEmpty) ? List.of() : allTokens;
    List<Needle> parts = needles.stream().map(Needle::searchablePart).toList();
    boolean searchable =
        parts.size() <= MOST_SEARCHED && parts.stream().allMatch(part -> part.text().length > 0);
    searched = searchable ? parts : List.of();
    irregularCases =
        searched.stream()
            .flatMap(part -> part.irregularCases().stream())
            .distinct()
            .map(letter -> new Probe(letter.getBytes(UTF_8), false))
            .toList();
    searched.forEach(part -> valueProbes.add(new Probe(part.text(), part.anyCase())));
    valueProbes.addAll(irregularCases);
    for (NumberColumn.Kind kind : NumberColumn.Kind.values()) {
      if (needles.stream().anyMatch(needle -> NumberSpan.canSpell(needle.text(), kind))) {
        numberKinds.add(kind);
      }
    }
    requiredNumber = needles.size() == 1 ? needles.getFirst().requiredNumber() : NO_NUMBER;
  }

  /** The clue that a value has one of the needles, or nothing if that would not help. */
  static List<Clue> anyOf(List<Needle> needles) {
    boolean useful =
        needles.size() <= MOST_NEEDLES
            && needles.stream().allMatch(needle -> needle.text().length > 0);
    return useful ? List.of(new Clue(needles)) : List.of();
  }

  static List<Clue> of(Needle needle) {
    return anyOf(List.of(needle));
  }

  /** The clue that a value has one of the texts as a whole phrase. */
  static List<Clue> anyBounded(List<Text> texts) {
    return anyOf(
        texts.stream().limit(MOST_NEEDLES + 1).map(text -> Needle.bounded(text.bytes())).toList());
  }

  boolean mayBeIn(Block block, String field) {
    for (Tokens alternative : tokens) {
      if (block.mayContain(field, alternative)) {
        return true;
      }
    }
    return tokens.isEmpty();
  }

  boolean mayBeInNumber(NumberColumn.Kind kind) {
    return numberKinds.contains(kind);
  }

  /** A number variable that every value with this clue has, or {@link #NO_NUMBER}. */
  long requiredNumber() {
    return requiredNumber;
  }

  /** Keeps the rows that may have the clue. */
  int keepValues(TextColumn column, int[] rows, int count) {
    return searched.isEmpty() ? count : Probe.keepRows(valueProbes, column, rows, count);
  }

  /** Keeps the templates whose values may have the clue. */
  int keepTemplates(TemplateColumn column, int[] codes, int count) {
    if (searched.isEmpty() || count == 0) {
      return count;
    }
    List<Probe> probes = new ArrayList<>(irregularCases);
    for (Needle needle : searched) {
      needle.addTemplateProbes(column, probes);
    }
    TemplateList templates = column.templateList();
    if (!templates.isCut() || probes.stream().anyMatch(Probe::maySpanPieces)) {
      return Probe.keepRows(probes, templates.whole(), codes, count);
    }
    int[] pieces =
        count == templates.size()
            ? Rows.upTo(templates.pieces().size())
            : templates.piecesOf(codes, count);
    int found = Probe.keepRows(probes, templates.pieces(), pieces, pieces.length);
    return found == 0
        ? 0
        : templates.keepWithMarkedPiece(
            Rows.marks(pieces, found, templates.pieces().size()), codes, count);
  }
}
