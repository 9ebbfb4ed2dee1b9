package dev.cordwood.query.parse;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.List;

/** The pipes that copy, pack, measure or cut fields. */
final class FieldPipeParser {
  private FieldPipeParser() {}

  static List<Pipe.Mapping> mappings(Parser parser) {
    return parser.commaSeparated(
        () -> {
          FieldPattern from = parser.field();
          parser.lexer.acceptKeyword("as");
          return new Pipe.Mapping(from, parser.field());
        });
  }

  static Pipe decolorize(Parser parser) {
    return new Pipe.Decolorize(parser.lexer.atClauseEnd() ? Fields.MESSAGE : parser.name());
  }

  static Pipe measure(Parser parser, Pipe.Metric metric) {
    return new Pipe.Measure(
        metric, parser.nameInOptionalParentheses(), parser.nameOr(Fields.MESSAGE, "as"));
  }

  static Pipe pack(Parser parser, Pipe.Packing packing) {
    return new Pipe.Pack(packing, parser.fieldsClause(), parser.nameOr(Fields.MESSAGE, "as"));
  }

  static Pipe split(Parser parser) {
    if (parser.lexer.atKeyword("from", "as")) {
      throw parser.lexer.expected("a separator");
    }
    Text separator = parser.lexer.text("a separator");
    String from = parser.nameOr(Fields.MESSAGE, "from", "as");
    return new Pipe.Split(separator, from, parser.nameOr(from, "as"));
  }

  static Pipe unpackWords(Parser parser) {
    String from = parser.nameOr(Fields.MESSAGE, "from", "as", "drop_duplicates");
    String as = parser.nameOr(from, "as", "drop_duplicates");
    return new Pipe.UnpackWords(from, as, parser.lexer.acceptKeyword("drop_duplicates"));
  }
}
