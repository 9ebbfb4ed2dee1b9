package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.label.ServiceNames;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** A LogQL selector, as a test of the text of {@code _stream}. */
final class LabelMatch implements ValueTest {
  private final List<Matcher> matchers;

  private record Matcher(String label, byte[] name, Predicate<byte[]> accepts) {
    static Matcher of(Filter.LabelMatcher matcher) {
      Regex regex = matcher.regexp() ? Regex.compile(matcher.value().toString()) : null;
      byte[] wanted = matcher.value().bytes();
      return new Matcher(
          matcher.label(),
          matcher.label().getBytes(UTF_8),
          value ->
              matcher.negated()
                  != (regex != null
                      ? regex.matchesWhole(value, 0, value.length)
                      : Arrays.equals(value, wanted)));
    }

    byte[] valueIn(Slice stream, StreamLabels labels) {
      if (label.equals(LabelNames.SERVICE)) {
        return ServiceNames.of(stream, _ -> true).getBytes(UTF_8);
      }
      boolean respelt = label.indexOf('_') >= 0;
      for (labels.reset(stream); labels.next(); ) {
        Slice found = labels.name();
        if (respelt
            ? LabelNames.of(found.toString()).equals(label)
            : Bytes.equal(found.bytes(), found.from(), found.to(), name, 0, name.length)) {
          return labels.value().toArray();
        }
      }
      return new byte[0];
    }
  }

  LabelMatch(Filter.Labels filter) {
    matchers = filter.matchers().stream().map(Matcher::of).toList();
  }

  /** Postings go by stored names, which only a label without an underscore is sure to have. */
  StreamSelector selector() {
    return new StreamSelector(
        List.of(
            matchers.stream()
                .filter(each -> each.label.indexOf('_') < 0)
                .map(each -> new StreamSelector.Condition(each.label, each.accepts))
                .toList()));
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    Slice stream = new Slice();
    stream.set(bytes, from, to);
    StreamLabels labels = new StreamLabels();
    for (Matcher matcher : matchers) {
      if (!matcher.accepts.test(matcher.valueIn(stream, labels))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public Verdict judgePresent() {
    return matchers.isEmpty() ? Verdict.ALL : Verdict.SOME;
  }
}
