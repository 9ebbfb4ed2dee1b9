package dev.cordwood.query.filter;

import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.token.Templates;
import java.util.List;

/** {@code in(...)} */
final class OneOf implements ValueTest {
  private final BytesTable values = new BytesTable();
  private final BytesTable templates = new BytesTable();
  private final List<Clue> clues;

  OneOf(List<Text> texts) {
    ByteBuilder template = new ByteBuilder();
    for (Text text : texts) {
      byte[] bytes = text.bytes();
      values.add(bytes, 0, bytes.length);
      template.clear();
      Templates.appendTemplate(bytes, 0, bytes.length, template);
      if (Needle.hasDigit(template.array(), 0, template.length())) {
        templates.add(template.array(), 0, template.length());
      }
    }
    clues = Clue.anyBounded(texts);
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return values.find(bytes, from, to) >= 0;
  }

  @Override
  public Effort effort() {
    return Effort.GLANCE;
  }

  @Override
  public List<Clue> clues() {
    return clues;
  }

  @Override
  public Verdict judgePresent() {
    return values.size() == 0 ? Verdict.NONE : Verdict.SOME;
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return templates.find(bytes, from, to) >= 0 ? Verdict.SOME : Verdict.NONE;
  }
}
