package dev.cordwood.server.recorded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Asks every recorded question of fresh rows, after a restart and after a merge. */
class RecordedCasesTest {
  private static final String ROUNDED = "the recording rounds numbers beyond 2^53";

  /** The cases that Cordwood answers differently on purpose, and why. */
  private static final Map<String, String> DIFFERENCES =
      Map.of(
          "filter/compare/typed-big-above-int64", ROUNDED,
          "filter/compare/typed-big-above-double-precision", ROUNDED,
          "filter/le_field/pair", ROUNDED,
          "filter/le_field/with-missing", ROUNDED,
          "filter/le_field/negated", ROUNDED,
          "filter/lt_field/swapped", ROUNDED,
          "stats/sum_len/time", "the recording counts 35 bytes for a time of any length",
          "api/field_names/hidden-fields", "the recording names hidden fields");

  @TestFactory
  Stream<DynamicTest> answersEqualTheRecordedOnes() throws Exception {
    Predicate<String> chosen = Pattern.compile(System.getProperty("cases", "")).asPredicate();
    List<RecordedCase> cases =
        Stream.of("filters", "pipes", "stats", "api", "ingest")
            .flatMap(file -> RecordedCase.read(file).stream())
            .filter(each -> chosen.test(each.id()))
            .toList();
    assertThat(cases).isNotEmpty();
    Map<String, List<JsonNode>> states = new LinkedHashMap<>();
    try (Examiner examiner = new Examiner(cases)) {
      examiner.load();
      states.put("fresh", examiner.answers());
      examiner.server().restart();
      states.put("after a restart", examiner.answers());
      examiner.server().storage().merge();
      states.put("after a merge", examiner.answers());
    }
    return IntStream.range(0, cases.size())
        .mapToObj(i -> dynamicTest(cases.get(i).id(), () -> check(cases.get(i), i, states)));
  }

  private static void check(RecordedCase question, int index, Map<String, List<JsonNode>> states) {
    assumeFalse(DIFFERENCES.containsKey(question.id()), () -> DIFFERENCES.get(question.id()));
    JsonNode expected = Examiner.expected(question);
    states.forEach(
        (state, answers) ->
            assertThat(Answers.same(answers.get(index), expected))
                .withFailMessage(
                    () ->
                        "%s (%s): expected %s but got %s"
                            .formatted(question.id(), state, expected, answers.get(index)))
                .isTrue());
  }
}
