package dev.cordwood.query.tree;

import static dev.cordwood.query.tree.Spelling.as;
import static dev.cordwood.query.tree.Spelling.duration;
import static dev.cordwood.query.tree.Spelling.fields;
import static dev.cordwood.query.tree.Spelling.fieldsClause;
import static dev.cordwood.query.tree.Spelling.fromClause;
import static dev.cordwood.query.tree.Spelling.keyword;
import static dev.cordwood.query.tree.Spelling.limit;
import static dev.cordwood.query.tree.Spelling.names;
import static dev.cordwood.query.tree.Spelling.token;
import static dev.cordwood.query.tree.Spelling.when;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of {@link Printer} for the pipes that can take {@code if (...)}. */
final class TransformPrinter {
  private TransformPrinter() {}

  /** The {@code condition} is the printed clause with a space before it, or empty. */
  static String print(Transform transform, String condition) {
    return switch (transform) {
      case Transform.CollapseNums(String field, boolean prettify) ->
          "collapse_nums" + condition + " at " + token(field) + when(prettify, " prettify");
      case Transform.Extract(TextPattern pattern, String from, Overwrite overwrite) ->
          "extract" + condition + " " + pattern(pattern) + fromClause(from) + overwrite(overwrite);
      case Transform.ExtractRegexp(String pattern, String from, Overwrite overwrite) ->
          "extract_regexp"
              + condition
              + " "
              + Quoting.quote(pattern)
              + fromClause(from)
              + overwrite(overwrite);
      case Transform.Format(TextPattern pattern, String as, Overwrite overwrite) ->
          "format" + condition + " " + pattern(pattern) + as(as) + overwrite(overwrite);
      case Transform.Replace(Text old, Text replacement, String field, long limit) ->
          "replace" + condition + replacement(old, replacement, field) + limit(limit);
      case Transform.ReplaceRegexp(String pattern, Text replacement, String field, long limit) ->
          "replace_regexp"
              + condition
              + replacement(Text.of(pattern), replacement, field)
              + limit(limit);
      case Transform.SetStreamFields(List<FieldPattern> fields) ->
          "set_stream_fields" + condition + " " + fields(fields);
      case Transform.UnpackJson json ->
          "unpack_json"
              + condition
              + fromClause(json.from())
              + fieldsClause(json.fields())
              + when(!json.preserveKeys().isEmpty(), " preserve_keys " + names(json.preserveKeys()))
              + resultPrefix(json.resultPrefix())
              + overwrite(json.overwrite());
      case Transform.UnpackLogfmt logfmt ->
          "unpack_logfmt"
              + condition
              + fromClause(logfmt.from())
              + fieldsClause(logfmt.fields())
              + resultPrefix(logfmt.resultPrefix())
              + overwrite(logfmt.overwrite());
      case Transform.UnpackSyslog syslog ->
          "unpack_syslog"
              + condition
              + fromClause(syslog.from())
              + (syslog.offset() == null ? "" : " offset " + duration(syslog.offset()))
              + resultPrefix(syslog.resultPrefix())
              + overwrite(syslog.overwrite());
      case Transform.Unroll(List<String> fields) -> "unroll" + condition + " by " + names(fields);
    };
  }

  private static String replacement(Text old, Text replacement, String field) {
    return " (" + token(old) + ", " + token(replacement) + ") at " + token(field);
  }

  private static String resultPrefix(String prefix) {
    return when(!prefix.isEmpty(), " result_prefix " + token(prefix));
  }

  private static String overwrite(Overwrite overwrite) {
    return when(overwrite != Overwrite.ALWAYS, " " + keyword(overwrite));
  }

  private static String pattern(TextPattern pattern) {
    ByteBuilder out = new ByteBuilder();
    for (TextPattern.Placeholder placeholder : pattern.placeholders()) {
      appendEscaped(placeholder.before(), out);
      out.append("<" + placeholder(placeholder.field(), placeholder.conversion()) + ">");
    }
    appendEscaped(pattern.tail(), out);
    return Quoting.quote(Text.of(out.toArray()));
  }

  private static String placeholder(@Nullable String field, TextPattern.Conversion conversion) {
    if (field == null) {
      return "_";
    }
    if (conversion != TextPattern.Conversion.NONE) {
      return keyword(conversion) + ":" + field;
    }
    return when(field.contains(":") || field.equals("_"), ":") + field;
  }

  private static void appendEscaped(Text text, ByteBuilder out) {
    for (byte b : text.bytes()) {
      switch (b) {
        case '<' -> out.append("&lt;");
        case '&' -> out.append("&amp;");
        default -> out.append(b);
      }
    }
  }
}
