package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream filter, as a test of the text of {@code _stream}. */
final class StreamMatch implements ValueTest {
  private final List<List<Matcher>> alternatives;

  private record Matcher(
      String label, byte[] name, byte[] value, @Nullable Regex regex, boolean negated) {
    static Matcher of(Filter.LabelMatcher matcher) {
      return new Matcher(
          matcher.label(),
          matcher.label().getBytes(UTF_8),
          matcher.value().bytes(),
          matcher.regexp() ? Regex.compile(matcher.value().toString()) : null,
          matcher.negated());
    }

    boolean accepts(byte[] bytes, int from, int to) {
      return negated
          != (regex != null
              ? regex.matchesWhole(bytes, from, to)
              : Bytes.equal(bytes, from, to, value, 0, value.length));
    }

    boolean acceptsStream(Slice stream, StreamLabels labels) {
      for (labels.reset(stream); labels.next(); ) {
        Slice found = labels.name();
        if (Bytes.equal(found.bytes(), found.from(), found.to(), name, 0, name.length)) {
          return accepts(labels.value().bytes(), labels.value().from(), labels.value().to());
        }
      }
      return accepts(value, 0, 0);
    }

    StreamSelector.Condition condition() {
      return new StreamSelector.Condition(label, text -> accepts(text, 0, text.length));
    }
  }

  StreamMatch(Filter.Streams filter) {
    alternatives =
        filter.alternatives().stream().map(all -> all.stream().map(Matcher::of).toList()).toList();
  }

  StreamSelector selector() {
    return new StreamSelector(
        alternatives.stream().map(all -> all.stream().map(Matcher::condition).toList()).toList());
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    // A pipe may have put anything in the field; that is no stream, not even one without labels.
    if (to - from < 2 || bytes[from] != '{' || bytes[to - 1] != '}') {
      return judgePresent() == Verdict.ALL;
    }
    Slice stream = new Slice();
    stream.set(bytes, from, to);
    StreamLabels labels = new StreamLabels();
    for (List<Matcher> matchers : alternatives) {
      int met = 0;
      while (met < matchers.size() && matchers.get(met).acceptsStream(stream, labels)) {
        met++;
      }
      if (met == matchers.size()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public Verdict judgePresent() {
    return alternatives.contains(List.<Matcher>of()) ? Verdict.ALL : Verdict.SOME;
  }
}
