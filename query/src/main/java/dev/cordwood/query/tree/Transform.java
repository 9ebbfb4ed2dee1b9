package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pipes that work on each row alone and can take {@code if (...)}: see {@link
 * Pipe.Conditional}.
 */
public sealed interface Transform extends Pipe {
  record CollapseNums(String field, boolean prettify) implements Transform {}

  record Extract(TextPattern pattern, String from, Overwrite overwrite) implements Transform {}

  /** Each named group of the regular expression becomes a field. */
  record ExtractRegexp(String pattern, String from, Overwrite overwrite) implements Transform {}

  record Format(TextPattern pattern, String as, Overwrite overwrite) implements Transform {}

  record Replace(Text old, Text replacement, String field, long limit) implements Transform {}

  /** The replacement is as written, with its {@code $1} and {@code ${name}}. */
  record ReplaceRegexp(String pattern, Text replacement, String field, long limit)
      implements Transform {}

  record SetStreamFields(List<FieldPattern> fields) implements Transform {
    public SetStreamFields {
      fields = List.copyOf(fields);
    }
  }

  /** Without {@code fields (...)}, the fields are {@link FieldPattern#ALL}. */
  record UnpackJson(
      String from,
      List<FieldPattern> fields,
      List<String> preserveKeys,
      String resultPrefix,
      Overwrite overwrite)
      implements Transform {
    public UnpackJson {
      fields = List.copyOf(fields);
      preserveKeys = List.copyOf(preserveKeys);
    }
  }

  record UnpackLogfmt(
      String from, List<FieldPattern> fields, String resultPrefix, Overwrite overwrite)
      implements Transform {
    public UnpackLogfmt {
      fields = List.copyOf(fields);
    }
  }

  /** The offset is the nanoseconds east of UTC of RFC 3164 times; null is the server's zone. */
  record UnpackSyslog(String from, @Nullable Long offset, String resultPrefix, Overwrite overwrite)
      implements Transform {}

  record Unroll(List<String> fields) implements Transform {
    public Unroll {
      fields = List.copyOf(fields);
    }
  }
}
