package dev.cordwood.query.sql.compile;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Text;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions on strings and JSON. */
final class TextFunctions {
  private static final Pattern JSON_STEP =
      Pattern.compile("\\G\\.(?:([^.\\[\"*\\s]++)|\"([^\"*]++)\")");

  private TextFunctions() {}

  /** The value, or null if the function is none of these. */
  static Term.@Nullable Atom value(Arguments call) {
    Pipeline pipeline = call.pipeline();
    Term.Atom value = computed(call);
    return (value instanceof Term.Field field
            && !call.terms().isEmpty()
            && !field.equals(call.value(0)))
        ? switch (call.name()) {
          case "CAST AS TEXT", "CAST AS VARCHAR", "CAST AS STRING", "UPPER", "LOWER" ->
              pipeline.presentWith(field, call.value(0));
          // What these leave of a text is not NULL, even if it is nothing.
          case "TRIM",
              "LTRIM",
              "RTRIM",
              "SUBSTR",
              "SUBSTRING",
              "LEFT",
              "RIGHT",
              "SPLIT_PART",
              "REPLACE",
              "REGEXP_REPLACE" -> {
            Term.Atom text = call.value(0);
            yield pipeline.presentWhere(field, () -> pipeline.present(text));
          }
          default -> field;
        }
        : value;
  }

  private static Term.@Nullable Atom computed(Arguments call) {
    Pipeline pipeline = call.pipeline();
    return switch (call.name()) {
      case "CAST AS TEXT", "CAST AS VARCHAR", "CAST AS STRING" ->
          pipeline.copy(call.value(0), Term.Type.TEXT);
      case "UPPER" -> converted(call, TextPattern.Conversion.UC);
      case "LOWER" -> converted(call, TextPattern.Conversion.LC);
      case "CONCAT", "||" -> concatenated(call.counted(1, Integer.MAX_VALUE));
      case "LENGTH", "CHAR_LENGTH" -> length(call.counted(1, 1).value(0), true, pipeline);
      case "OCTET_LENGTH" -> length(call.counted(1, 1).value(0), false, pipeline);
      case "TRIM", "LTRIM", "RTRIM" -> trimmed(call.counted(1, 2));
      case "SUBSTR", "SUBSTRING" -> substring(call.counted(2, 3));
      case "LEFT" -> extracted(call.counted(2, 2).value(0), "^", upTo(call, 1), "", pipeline);
      case "RIGHT" -> extracted(call.counted(2, 2).value(0), "", upTo(call, 1), "$", pipeline);
      case "INSTR", "STRPOS" -> position(call.counted(2, 2).value(0), call.text(1), call.scalars());
      case "POSITION" -> position(call.counted(2, 2).value(1), call.text(0), call.scalars());
      case "SPLIT_PART" -> part(call.counted(3, 3));
      case "REPLACE" -> {
        Term.Field result = pipeline.copy(call.counted(3, 3).value(0), Term.Type.TEXT);
        if (!call.text(1).isEmpty()) {
          pipeline.add(
              new Transform.Replace(
                  Text.of(call.text(1)), Text.of(call.text(2)), result.name(), Pipe.NO_LIMIT));
        }
        yield result;
      }
      case "REGEXP_REPLACE" ->
          replaced(
              call.counted(3, 3).value(0),
              call.text(1),
              call.text(2).replaceAll("\\\\(\\d)", "\\${$1}"),
              pipeline);
      case "REGEXP_SUBSTR" ->
          extracted(call.counted(2, 2).value(0), "", Arguments.checked(call.text(1)), "", pipeline);
      case "JSON_VALUE", "JSON_EXTRACT" -> member(call.counted(2, 2));
      default -> null;
    };
  }

  /** The text that {@code wanted} matches, between what the other expressions do. */
  static Term.Field extracted(
      Term.Atom text, String before, String wanted, String after, Pipeline pipeline) {
    if (wanted.contains("(?P<") || wanted.matches("(?s).*\\(\\?<\\w.*")) {
      throw SqlException.unsupported("a named group");
    }
    String from = pipeline.field(text).name();
    Term.Field result = pipeline.newField(Term.Type.TEXT);
    pipeline.add(
        new Transform.ExtractRegexp(
            Arguments.checked(before + "(?P<" + result.name() + ">" + wanted + ")" + after),
            from,
            Overwrite.ALWAYS));
    return result;
  }

  private static Term.Field replaced(
      Term.Atom text, String pattern, String replacement, Pipeline pipeline) {
    Term.Field result = pipeline.copy(text, Term.Type.TEXT);
    pipeline.add(
        new Transform.ReplaceRegexp(
            Arguments.checked(pattern), Text.of(replacement), result.name(), Pipe.NO_LIMIT));
    return result;
  }

  private static Term.Atom converted(Arguments call, TextPattern.Conversion conversion) {
    TextPattern pattern = call.pipeline().pattern(conversion, call.counted(1, 1).field(0));
    Term.Field result = call.pipeline().newField(Term.Type.TEXT);
    call.pipeline().add(new Transform.Format(pattern, result.name(), Overwrite.ALWAYS));
    return result;
  }

  /** CONCAT passes over NULL, and || gives it. */
  private static Term.Atom concatenated(Arguments call) {
    Pipeline pipeline = call.pipeline();
    Term.Atom[] parts = call.values().toArray(Term.Atom[]::new);
    if (Stream.of(parts)
        .allMatch(part -> part instanceof Term.Literal && part.type() != Term.Type.NULL)) {
      return Term.text(
          Stream.of(parts).map(part -> ((Term.Literal) part).text()).collect(Collectors.joining()));
    }
    Term.Field result = pipeline.newField(Term.Type.TEXT);
    pipeline.set(result, Filter.ALL, parts);
    if (call.name().equals("CONCAT")) {
      return pipeline.presentWhere(result, () -> Filter.ALL);
    }
    Filter present = Conditions.and(Stream.of(parts).map(pipeline::present).toArray(Filter[]::new));
    pipeline.set(result, Filter.not(present));
    return Stream.of(parts).allMatch(pipeline::mayBeEmpty)
        ? pipeline.presentWhere(result, () -> present)
        : result;
  }

  private static Term.Field length(Term.Atom text, boolean inCharacters, Pipeline pipeline) {
    Term.Field bytes =
        inCharacters ? replaced(text, "[^\\x00-\\x7f]", "x", pipeline) : pipeline.field(text);
    Term.Field result = pipeline.newField(Term.Type.NUMBER);
    pipeline.add(new Pipe.Measure(Pipe.Metric.LEN, bytes.name(), result.name()));
    pipeline.set(result, Filter.not(pipeline.present(text)));
    return result;
  }

  private static Term.Atom trimmed(Arguments call) {
    String characters = call.count() == 1 ? " " : call.text(1);
    String run =
        characters
            .codePoints()
            .mapToObj(each -> "\\x{" + Integer.toHexString(each) + "}")
            .collect(Collectors.joining("", "[", "]+"));
    String pattern =
        switch (call.name()) {
          case "LTRIM" -> "^" + run;
          case "RTRIM" -> run + "$";
          default -> "^" + run + "|" + run + "$";
        };
    return characters.isEmpty()
        ? call.value(0)
        : replaced(call.value(0), pattern, "", call.pipeline());
  }

  private static String upTo(Arguments call, int at) {
    if (call.small(at) < 0) {
      throw SqlException.unsupported("a negative length in " + call.name());
    }
    return ".{0," + call.small(at) + "}";
  }

  /** Places count from one, or from the end if they are negative. */
  private static Term.Atom substring(Arguments call) {
    Pipeline pipeline = call.pipeline();
    int start = call.small(1);
    String wanted = call.count() == 2 ? ".*" : upTo(call, 2);
    if (start > 0) {
      return extracted(call.value(0), "^.{" + (start - 1) + "}", wanted, "", pipeline);
    }
    if (start == 0) {
      return extracted(
          call.value(0),
          "^",
          call.count() == 2 ? wanted : ".{0," + Math.max(0, call.small(2) - 1) + "}",
          "",
          pipeline);
    }
    Term.Field tail = extracted(call.value(0), "", ".{0," + -start + "}", "$", pipeline);
    int beyond = call.count() == 2 ? 0 : -start - call.small(2);
    return beyond <= 0 ? tail : extracted(tail, "^", ".*", ".{" + beyond + "}$", pipeline);
  }

  private static Term.Atom position(Term.Atom text, String sought, Scalars scalars) {
    Term through =
        Term.call(
            "LENGTH", extracted(text, "^", ".*?" + Regex.quote(sought), "", scalars.pipeline));
    Term place =
        sought.isEmpty()
            ? Term.number(1)
            : Term.call("-", through, Term.number(sought.codePoints().count() - 1));
    return scalars.value(
        Term.call(
            "CASE",
            Term.call("IS NULL", text),
            Term.Literal.NULL,
            Term.call("COALESCE", place, Term.number(0))));
  }

  private static Term.Atom part(Arguments call) {
    String separator = call.text(1);
    if (separator.isEmpty() || call.small(2) < 1) {
      throw new SqlException("SPLIT_PART needs a separator, and a place from 1 on");
    }
    String quoted = Regex.quote(separator);
    return extracted(
        call.value(0),
        "^(?:.*?" + quoted + "){" + (call.small(2) - 1) + "}",
        ".*?",
        "(?:" + quoted + "|$)",
        call.pipeline());
  }

  private static Term.Atom member(Arguments call) {
    String path = call.text(1);
    StringJoiner key = new StringJoiner(".");
    int end = 1;
    for (Matcher step = JSON_STEP.matcher(path).region(Math.min(1, path.length()), path.length());
        step.find();
        end = step.end()) {
      key.add(requireNonNullElse(step.group(1), step.group(2)));
    }
    if (!path.startsWith("$.") || end < path.length()) {
      throw new SqlException(
          "the JSON path " + path + " is not supported, only keys as in $.a.b or $.\"a b\"");
    }
    String from = call.field(0).name();
    String prefix = call.pipeline().newPrefix();
    // An object under the key stays JSON, as an array does.
    call.pipeline()
        .add(
            new Transform.UnpackJson(
                from,
                FieldPattern.listOf(key.toString()),
                List.of(key.toString()),
                prefix,
                Overwrite.ALWAYS));
    return new Term.Field(prefix + key, Term.Type.ANY);
  }
}
