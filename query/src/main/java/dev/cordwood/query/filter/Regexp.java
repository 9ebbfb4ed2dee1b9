package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.regex.Literal;
import dev.cordwood.query.regex.Regex;
import java.util.List;

/** {@code ~"pattern"} */
final class Regexp implements ValueTest {
  private final Regex regex;

  /** Where this matches a template, the match touches no variable and so is in every value. */
  private final Regex avoidingPlaceholders;

  Regexp(String pattern) {
    regex = Regex.compile(pattern);
    avoidingPlaceholders = regex.withoutDigits();
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    return regex.find(bytes, from, to);
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public List<Clue> clues() {
    return regex.requiredLiterals().stream()
        .flatMap(literals -> Clue.anyOf(literals.stream().map(Regexp::needle).toList()).stream())
        .toList();
  }

  private static Needle needle(Literal literal) {
    return new Needle(
        literal.text().getBytes(UTF_8),
        literal.startsLine(),
        literal.endsLine(),
        literal.anyCase());
  }

  @Override
  public Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return avoidingPlaceholders.find(bytes, from, to) ? Verdict.ALL : Verdict.SOME;
  }
}
