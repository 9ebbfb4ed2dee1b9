package dev.cordwood.query.filter;

import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.BytesTable;
import java.util.List;

/**
 * {@code contains_any(...)} of phrases that are not empty. Each stretch of a value that cuts no
 * word and has the length of some phrase is looked up, so the number of phrases hardly matters.
 */
final class AnyPhrase implements ValueTest {
  private final BytesTable phrases = new BytesTable();
  private final boolean[] firstBytes = new boolean[256];
  private final int[] lengths;
  private final List<Clue> clues;
  private final boolean hasDigit;

  AnyPhrase(List<Text> texts) {
    for (Text text : texts) {
      byte[] bytes = text.bytes();
      phrases.add(bytes, 0, bytes.length);
      firstBytes[bytes[0] & 0xff] = true;
    }
    lengths = texts.stream().mapToInt(Text::length).distinct().sorted().toArray();
    clues = Clue.anyBounded(texts);
    hasDigit = Needle.hasDigit(phrases.data(), 0, phrases.offsets()[phrases.size()]);
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return find(bytes, from, to, false);
  }

  private boolean find(byte[] bytes, int from, int to, boolean withoutDigit) {
    for (int start = from; start < to; start++) {
      if (!firstBytes[bytes[start] & 0xff]
          || (bytes[start] >= 0 && WordBounds.cutsAtStart(bytes, from, start, to))) {
        continue;
      }
      for (int i = 0; i < lengths.length && lengths[i] <= to - start; i++) {
        int end = start + lengths[i];
        if (!WordBounds.cutsAtEnd(bytes, start, end, to)
            && phrases.find(bytes, start, end) >= 0
            && !WordBounds.cutsAtStart(bytes, from, start, end)
            && !(withoutDigit && Needle.hasDigit(bytes, start, end))) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public List<Clue> clues() {
    return clues;
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return find(bytes, from, to, true) ? Verdict.ALL : hasDigit ? Verdict.SOME : Verdict.NONE;
  }
}
