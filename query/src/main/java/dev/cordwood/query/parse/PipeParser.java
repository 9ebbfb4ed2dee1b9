package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.block.Fields;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Tells which pipe starts here, also when its name is left out. */
final class PipeParser {
  private static final Map<String, Function<Parser, Pipe>> PIPES = new HashMap<>();

  static {
    add(_ -> new Pipe.BlockStats(), "block_stats");
    add(p -> new Pipe.BlocksCount(p.nameOr("blocks_count", "as")), "blocks_count");
    add(TransformParser.conditional(TransformParser::collapseNums), "collapse_nums");
    add(p -> new Pipe.Copy(FieldPipeParser.mappings(p)), "copy", "cp");
    add(FieldPipeParser::decolorize, "decolorize");
    add(p -> new Pipe.Delete(p.commaSeparated(p::field)), "delete", "del", "drop", "rm");
    add(_ -> new Pipe.DropEmptyFields(), "drop_empty_fields");
    add(TransformParser.conditional(TransformParser::extract), "extract");
    add(TransformParser.conditional(TransformParser::extractRegexp), "extract_regexp");
    add(CountingPipeParser::facets, "facets");
    add(CountingPipeParser::fieldNames, "field_names");
    add(CountingPipeParser::fieldValues, "field_values");
    add(p -> new Pipe.Keep(p.commaSeparated(p::field)), "fields", "keep");
    add(p -> new Pipe.Where(FilterParser.filter(p)), "filter", "where");
    add(p -> SortParser.firstOrLast(p, false), "first");
    add(TransformParser.conditional(TransformParser::format), "format");
    add(p -> new Pipe.GenerateSequence(p.count(1)), "generate_sequence");
    add(p -> FieldPipeParser.measure(p, Pipe.Metric.HASH), "hash");
    add(RowSourceParser::join, "join");
    add(p -> FieldPipeParser.measure(p, Pipe.Metric.JSON_ARRAY_LEN), "json_array_len");
    add(p -> SortParser.firstOrLast(p, true), "last");
    add(p -> FieldPipeParser.measure(p, Pipe.Metric.LEN), "len");
    add(p -> new Pipe.Limit(p.lexer.atClauseEnd() ? 10 : p.count(0)), "limit", "head");
    add(MathParser::pipe, "math", "eval");
    add(p -> new Pipe.Offset(p.count(0)), "offset", "skip");
    add(p -> FieldPipeParser.pack(p, Pipe.Packing.JSON), "pack_json");
    add(p -> FieldPipeParser.pack(p, Pipe.Packing.LOGFMT), "pack_logfmt");
    add(_ -> new Pipe.QueryStats(), "query_stats");
    add(p -> new Pipe.Rename(FieldPipeParser.mappings(p)), "rename", "mv");
    add(TransformParser.conditional(TransformParser::replace), "replace");
    add(TransformParser.conditional(TransformParser::replaceRegexp), "replace_regexp");
    add(p -> WindowStatsParser.pipe(p, true), "running_stats");
    add(p -> new Pipe.Sample(p.count(1)), "sample");
    add(
        TransformParser.conditional(p -> new Transform.SetStreamFields(p.commaSeparated(p::field))),
        "set_stream_fields");
    add(SortParser::sort, "sort", "order");
    add(FieldPipeParser::split, "split");
    add(StatsParser::pipe, "stats");
    add(RowSourceParser::streamContext, "stream_context");
    add(p -> new Pipe.TimeAdd(p.duration(), p.nameAfter("at", Fields.TIME)), "time_add");
    add(CountingPipeParser::top, "top");
    add(p -> WindowStatsParser.pipe(p, false), "total_stats");
    add(p -> new Pipe.Union(RowSourceParser.source(p)), "union");
    add(CountingPipeParser::uniq, "uniq");
    add(TransformParser.conditional(TransformParser::unpackJson), "unpack_json");
    add(TransformParser.conditional(TransformParser::unpackLogfmt), "unpack_logfmt");
    add(TransformParser.conditional(TransformParser::unpackSyslog), "unpack_syslog");
    add(FieldPipeParser::unpackWords, "unpack_words");
    add(TransformParser.conditional(p -> new Transform.Unroll(p.byNames("unroll"))), "unroll");
  }

  private PipeParser() {}

  private static void add(Function<Parser, Pipe> rule, String... names) {
    for (String name : names) {
      PIPES.put(name, rule);
    }
  }

  static Set<String> names() {
    return PIPES.keySet();
  }

  static Pipe pipe(Parser parser) {
    Lexer lexer = parser.lexer;
    if (parser.embedded != null && lexer.accept("@")) {
      return parser.embedded.pipe(lexer.string("LogQL"));
    }
    Function<Parser, Pipe> rule = PIPES.get(lexer.keyword());
    if (rule != null) {
      lexer.skip(Lexer.Glue.VALUE);
      return rule.apply(parser);
    }
    if (lexer.atClauseEnd()) {
      throw lexer.expected("a pipe");
    }
    return StatsParser.startsHere(parser) ? StatsParser.pipe(parser) : bareFilter(parser);
  }

  /** Any word starts a filter, so a name counts as misspelt only if what follows suggests that. */
  private static Pipe bareFilter(Parser parser) {
    Lexer lexer = parser.lexer;
    Lexer.Mark start = lexer.mark();
    String word = lexer.keyword();
    Set<String> names = new HashSet<>(names());
    names.addAll(StatsFunctionParser.names());
    String meant =
        FunctionFilterParser.names().contains(word) || word.equals("not") || word.contains(":")
            ? null
            : Suggestions.nearest(word, names);
    if (meant == null) {
      return new Pipe.Where(FilterParser.filter(parser));
    }
    Filter filter =
        hasArgumentsOf(meant, lexer) ? null : parser.attempt(() -> FilterParser.filter(parser));
    if (filter == null) {
      lexer.reset(start);
      throw lexer.errorHere(
          "unknown pipe "
              + Lexer.shown(word)
              + "; did you mean '"
              + meant
              + "'? To search for the word, put 'filter' before it");
    }
    return new Pipe.Where(filter);
  }

  private static boolean hasArgumentsOf(String pipe, Lexer lexer) {
    Lexer.Mark start = lexer.mark();
    lexer.skip(Lexer.Glue.VALUE);
    boolean found =
        pipe.equals("limit") ? lexer.atDigit() : lexer.acceptKeyword("by") && lexer.at("(");
    lexer.reset(start);
    return found;
  }
}
