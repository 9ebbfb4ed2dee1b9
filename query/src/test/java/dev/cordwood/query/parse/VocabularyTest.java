package dev.cordwood.query.parse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.tree.MathExpression;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The web UI completes the names that the parser knows, no more and no fewer. */
class VocabularyTest {
  private static List<String> offered(String kind) throws IOException {
    String all = Files.readString(Path.of("../ui/src/logsql/vocabulary.json"));
    int start = all.indexOf('{', all.indexOf("\n  \"" + kind + "\": {"));
    return Pattern.compile("\"([a-z0-9_ ]+)\":")
        .matcher(all.substring(start, all.indexOf("\n  }", start)))
        .results()
        .flatMap(key -> Stream.of(key.group(1).split(" ")))
        .toList();
  }

  @Test
  void theEditorHasTheParsersNames() throws IOException {
    assertThat(offered("pipes")).containsExactlyInAnyOrderElementsOf(PipeParser.names());
    assertThat(offered("stats")).containsExactlyInAnyOrderElementsOf(StatsFunctionParser.names());
    assertThat(offered("filters"))
        .containsExactlyInAnyOrderElementsOf(FunctionFilterParser.names());
    Set<String> math =
        new HashSet<>(Suggestions.byKeyword(MathExpression.Function.values()).keySet());
    math.add("now");
    assertThat(offered("math")).containsExactlyInAnyOrderElementsOf(math);
  }
}
