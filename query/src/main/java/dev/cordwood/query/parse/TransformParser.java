package dev.cordwood.query.parse;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.function.Function;

/** The pipes that can take {@code if (...)}. */
final class TransformParser {
  private static final String KEEP_ORIGINAL = Spelling.keyword(Overwrite.KEEP_ORIGINAL_FIELDS);
  private static final String SKIP_EMPTY = Spelling.keyword(Overwrite.SKIP_EMPTY_RESULTS);

  private TransformParser() {}

  static Function<Parser, Pipe> conditional(Function<Parser, Transform> rule) {
    return parser ->
        parser.lexer.acceptKeyword("if")
            ? new Pipe.Conditional(FilterParser.condition(parser), rule.apply(parser))
            : rule.apply(parser);
  }

  static Transform collapseNums(Parser parser) {
    return new Transform.CollapseNums(
        parser.nameAfter("at", Fields.MESSAGE), parser.lexer.acceptKeyword("prettify"));
  }

  static Transform extract(Parser parser) {
    return new Transform.Extract(
        TextPatternParser.forExtract(parser.lexer),
        parser.nameAfter("from", Fields.MESSAGE),
        overwrite(parser));
  }

  static Transform extractRegexp(Parser parser) {
    int start = parser.lexer.position();
    String pattern = parser.regexp();
    if (parser.groupNames(Text.of(pattern), start).stream().allMatch(String::isEmpty)) {
      throw parser.lexer.errorFrom(
          start, "extract_regexp needs a named group, such as (?P<name>...)");
    }
    return new Transform.ExtractRegexp(
        pattern, parser.nameAfter("from", Fields.MESSAGE), overwrite(parser));
  }

  static Transform format(Parser parser) {
    return new Transform.Format(
        TextPatternParser.forFormat(parser.lexer),
        parser.nameAfter("as", Fields.MESSAGE),
        overwrite(parser));
  }

  static Transform replace(Parser parser) {
    parser.lexer.expect("(");
    Text old = parser.lexer.text("the text to replace");
    return new Transform.Replace(
        old,
        replacement(parser.lexer),
        parser.nameAfter("at", Fields.MESSAGE),
        parser.limitClause());
  }

  static Transform replaceRegexp(Parser parser) {
    parser.lexer.expect("(");
    String pattern = parser.regexp();
    return new Transform.ReplaceRegexp(
        pattern,
        replacement(parser.lexer),
        parser.nameAfter("at", Fields.MESSAGE),
        parser.limitClause());
  }

  private static Text replacement(Lexer lexer) {
    lexer.expect(",");
    Text replacement = lexer.text("the replacement");
    lexer.expect(")");
    return replacement;
  }

  static Transform unpackJson(Parser parser) {
    String from = source(parser);
    List<FieldPattern> fields = parser.fieldsClause();
    List<String> preserveKeys =
        parser.lexer.acceptKeyword("preserve_keys")
            ? parser.inParentheses(parser::name)
            : List.of();
    return new Transform.UnpackJson(
        from, fields, preserveKeys, resultPrefix(parser), overwrite(parser));
  }

  static Transform unpackLogfmt(Parser parser) {
    return new Transform.UnpackLogfmt(
        source(parser), parser.fieldsClause(), resultPrefix(parser), overwrite(parser));
  }

  static Transform unpackSyslog(Parser parser) {
    String from = source(parser);
    Long offset = parser.lexer.acceptKeyword("offset") ? Long.valueOf(parser.duration()) : null;
    return new Transform.UnpackSyslog(from, offset, resultPrefix(parser), overwrite(parser));
  }

  private static String source(Parser parser) {
    return parser.nameOr(
        Fields.MESSAGE,
        "from",
        "fields",
        "preserve_keys",
        "offset",
        "result_prefix",
        KEEP_ORIGINAL,
        SKIP_EMPTY);
  }

  private static String resultPrefix(Parser parser) {
    return parser.lexer.acceptKeyword("result_prefix") ? parser.lexer.string("a prefix") : "";
  }

  private static Overwrite overwrite(Parser parser) {
    if (parser.lexer.acceptKeyword(KEEP_ORIGINAL)) {
      return Overwrite.KEEP_ORIGINAL_FIELDS;
    }
    return parser.lexer.acceptKeyword(SKIP_EMPTY) ? Overwrite.SKIP_EMPTY_RESULTS : Overwrite.ALWAYS;
  }
}
