package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RoundTripTest {
  @Provide
  Arbitrary<Query> queries() {
    return Arbitraries.randomValue(random -> new RandomQueries(random).query());
  }

  @Property(seed = "1", tries = 3000)
  void printedTreesParseToEqualTrees(@ForAll("queries") Query query) {
    Queries.assertSurvivesPrinting(query);
  }

  @Property(seed = "2", tries = 3000)
  void damagedTextGivesATreeOrAnError(@ForAll("queries") Query query, @ForAll Random random) {
    StringBuilder text = new StringBuilder(Printer.print(query));
    int at = random.nextInt(text.length());
    LogsQlFuzzer.check(text.delete(at, at + 1 + random.nextInt(6)).toString());
  }
}
