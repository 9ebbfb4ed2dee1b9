package dev.cordwood.query.filter;

import dev.cordwood.query.value.Text;
import java.util.List;

/** {@code contains_all(...)}, and {@code seq(...)} if the phrases must come in order. */
final class AllPhrases implements ValueTest {
  private final List<Phrase> phrases;
  private final boolean inOrder;
  private final boolean hasDigit;

  AllPhrases(List<Text> texts, boolean inOrder) {
    List<byte[]> wanted = texts.stream().filter(text -> !text.isEmpty()).map(Text::bytes).toList();
    this.inOrder = inOrder;
    phrases = wanted.stream().map(text -> new Phrase(Needle.bounded(text))).toList();
    hasDigit = wanted.stream().anyMatch(text -> Needle.hasDigit(text, 0, text.length));
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    int end = from;
    for (int i = 0; i < phrases.size() && end >= 0; i++) {
      // In a sequence, what an earlier phrase has passed is no longer part of the value.
      int start = inOrder ? end : from;
      end = phrases.get(i).endOfFirst(bytes, start, to);
    }
    return end >= 0;
  }

  @Override
  public Effort effort() {
    return Effort.SEARCH;
  }

  @Override
  public List<Clue> clues() {
    return phrases.stream()
        .limit(Clue.MOST_PER_TEST)
        .flatMap(phrase -> phrase.clues().stream())
        .toList();
  }

  @Override
  public Verdict judgePresent() {
    return phrases.isEmpty() ? Verdict.ALL : Verdict.SOME;
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return hasDigit ? Verdict.SOME : Verdict.of(matches(bytes, from, to));
  }
}
