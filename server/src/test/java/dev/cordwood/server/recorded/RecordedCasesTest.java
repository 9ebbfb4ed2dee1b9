package dev.cordwood.server.recorded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.cordwood.server.TestServer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Asks every recorded question of fresh rows, after a restart, after a merge, and of a cluster. */
class RecordedCasesTest {
  /** The right answers to the cases whose recordings are wrong. */
  private static final Map<String, JsonNode> CORRECTIONS =
      RecordedCase.read("corrections").stream()
          .collect(Collectors.toMap(RecordedCase::id, each -> each.json().get("expect")));

  @TestFactory
  Stream<DynamicTest> answersEqualTheRecordedOnes() throws Exception {
    Predicate<String> chosen = Pattern.compile(System.getProperty("cases", "")).asPredicate();
    List<RecordedCase> cases =
        Stream.of("filters", "pipes", "stats", "api", "ingest", "loki", "sql")
            .flatMap(file -> RecordedCase.read(file).stream())
            .filter(each -> chosen.test(each.id()))
            .toList();
    assertThat(cases).isNotEmpty();
    Map<String, List<JsonNode>> states = new LinkedHashMap<>();
    try (Examiner examiner = new Examiner(cases, List.of())) {
      examiner.load();
      states.put("fresh", examiner.answers());
      examiner.server().restart();
      states.put("after a restart", examiner.answers());
      examiner.server().storage().merge();
      states.put("after a merge", examiner.answers());
    }
    try (TestServer first = TestServer.start(Examiner.DEFAULT_MESSAGE);
        TestServer second = TestServer.start(Examiner.DEFAULT_MESSAGE);
        Examiner examiner = new Examiner(cases, List.of(first, second))) {
      examiner.load();
      states.put("through a gateway", examiner.answers());
    }
    return IntStream.range(0, cases.size())
        .mapToObj(i -> dynamicTest(cases.get(i).id(), () -> check(cases.get(i), i, states)));
  }

  private static void check(RecordedCase question, int index, Map<String, List<JsonNode>> states) {
    JsonNode expected =
        CORRECTIONS.containsKey(question.id())
            ? Answers.canonical(question, CORRECTIONS.get(question.id()))
            : Examiner.expected(question);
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
