package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.token.Templates;
import java.util.List;

/** {@code =text*} */
record ExactPrefix(byte[] text) implements ValueTest {
  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return to - from >= text.length
        && Bytes.equal(bytes, from, from + text.length, text, 0, text.length);
  }

  @Override
  public Effort effort() {
    return Effort.GLANCE;
  }

  @Override
  public List<Clue> clues() {
    return Clue.of(new Needle(text, true, false, false));
  }

  @Override
  public Verdict judgePresent() {
    return text.length == 0 ? Verdict.ALL : Verdict.SOME;
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    int known = Math.min(Templates.nextDigit(bytes, from, to) - from, text.length);
    if (!Bytes.equal(bytes, from, from + known, text, 0, known)) {
      return Verdict.NONE;
    }
    return known == text.length ? Verdict.ALL : Verdict.SOME;
  }
}
