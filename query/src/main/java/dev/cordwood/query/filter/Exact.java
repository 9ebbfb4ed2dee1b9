package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.token.Templates;
import java.util.List;

/** {@code =text} */
final class Exact implements ValueTest {
  private final byte[] text;
  private final ByteBuilder template = new ByteBuilder();

  Exact(byte[] text) {
    this.text = text;
    Templates.appendTemplate(text, 0, text.length, template);
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return Bytes.equal(bytes, from, to, text, 0, text.length);
  }

  @Override
  public Effort effort() {
    return Effort.GLANCE;
  }

  @Override
  public List<Clue> clues() {
    return Clue.of(Needle.bounded(text));
  }

  @Override
  public Verdict judgePresent() {
    return text.length == 0 ? Verdict.NONE : Verdict.SOME;
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    boolean same = Bytes.equal(bytes, from, to, template.array(), 0, template.length());
    return same ? Verdict.SOME : Verdict.NONE;
  }

  @Override
  public NumberSpan span(NumberColumn.Kind kind, int scale) {
    return NumberSpan.ofSpelling(text, kind, scale);
  }
}
