package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import java.util.List;

/**
 * A stage of a LogQL pipeline. It works on one row at a time, whose labels are the columns that a
 * scan with {@link Filter.Labels} shows.
 */
public sealed interface Stage extends Pipe {
  /** A stage that finds labels in the line. */
  sealed interface Parser extends Stage {}

  /** {@code label="source"}: a path into JSON, or a key of logfmt. */
  record Pick(String label, String source) {}

  /** Without picks, every member becomes a label. */
  record Json(List<Pick> picks) implements Parser {
    public Json {
      picks = List.copyOf(picks);
    }
  }

  record Logfmt(boolean strict, boolean keepEmpty, List<Pick> picks) implements Parser {
    public Logfmt {
      picks = List.copyOf(picks);
    }
  }

  record Regexp(String pattern) implements Parser {}

  record Pattern(String pattern) implements Parser {}

  record Unpack() implements Parser {}

  /** The line has one of the needles or, if {@code negated}, none. */
  record LineFilter(Search search, boolean negated, List<Needle> needles) implements Stage {
    public LineFilter {
      needles = List.copyOf(needles);
    }
  }

  /** How a line filter reads its needles. */
  enum Search {
    TEXT("|=", "!="),
    REGEXP("|~", "!~"),
    PATTERN("|>", "!>");

    private final String has;
    private final String lacks;

    Search(String has, String lacks) {
      this.has = has;
      this.lacks = lacks;
    }

    public String symbol(boolean negated) {
      return negated ? lacks : has;
    }
  }

  /** A string, or with {@code addresses} the argument of {@code ip(...)}. */
  record Needle(Text text, boolean addresses) {}

  record LabelFilter(LabelTest test) implements Stage {}

  record LineFormat(String template) implements Stage {}

  record LabelFormat(List<Setting> settings) implements Stage {
    public LabelFormat {
      settings = List.copyOf(settings);
    }
  }

  /** The source is a template or, for a rename, another label. */
  record Setting(String label, String source, boolean renames) {}

  /** {@code keep}, or else {@code drop}: the named labels, and those whose values match. */
  record Select(boolean keep, List<String> labels, List<Filter.LabelMatcher> matchers)
      implements Stage {
    public Select {
      labels = List.copyOf(labels);
      matchers = List.copyOf(matchers);
    }
  }

  record Decolorize() implements Stage {}

  /** Reads a label as each row's sample, and drops the rows that lack it. */
  record Unwrap(String label, LabelTest.Unit unit) implements Stage {}
}
