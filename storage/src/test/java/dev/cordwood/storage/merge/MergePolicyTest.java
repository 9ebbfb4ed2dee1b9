package dev.cordwood.storage.merge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.merge.MergePolicy.Candidate;
import dev.cordwood.storage.merge.MergePolicy.Choice;
import dev.cordwood.storage.merge.MergePolicy.Urge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergePolicyTest {
  /** Sizes in MiB; a negative one is a part that is not available. */
  private static Choice choose(Urge urge, int... sizes) {
    return MergePolicy.choose(
        Arrays.stream(sizes)
            .mapToObj(size -> new Candidate((long) Math.abs(size) << 20, size > 0))
            .toList(),
        urge);
  }

  @Test
  void waitsForAWideMergeWhileRowsArrive() {
    assertThat(choose(Urge.BUSY, 5, 5, 5, 5, 5, 5, 5)).isNull();
    assertThat(choose(Urge.BUSY, 400, 5, 5, 5, 5, 5, 5, 5, 5)).isEqualTo(new Choice(1, 9));
  }

  @Test
  void aQuietDayIsTidiedWithoutCopyingALargePartForASmallOne() {
    assertThat(choose(Urge.QUIET, 400, 5, 5)).isEqualTo(new Choice(1, 3));
    assertThat(choose(Urge.QUIET, 400, 10)).isNull();
    assertThat(choose(Urge.FORCED, 400, 10)).isEqualTo(new Choice(0, 2));
  }

  @Test
  void neverReachesAcrossAPartOrBeyondTheLargestSize() {
    assertThat(choose(Urge.FORCED, 5, -5, 5)).isNull();
    assertThat(choose(Urge.FORCED, 600, 600)).isNull();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongDayRewritesRowsFewTimesAndKeepsFewSmallParts(boolean unevenFlushes) {
    Random random = new Random(1);
    List<Candidate> parts = new ArrayList<>();
    long flushed = 0;
    long rewritten = 0;
    for (int flush = 0; flush < 3000; flush++) {
      long bytes = unevenFlushes ? 20_000L << random.nextInt(9) : 5 << 20;
      parts.add(new Candidate(bytes, true));
      flushed += bytes;
      for (Choice choice; (choice = MergePolicy.choose(parts, Urge.BUSY)) != null; ) {
        List<Candidate> inputs = parts.subList(choice.from(), choice.to());
        long merged = inputs.stream().mapToLong(Candidate::bytes).sum();
        inputs.clear();
        inputs.add(new Candidate(merged, true));
        rewritten += merged;
      }
      assertThat(MergePolicy.smallParts(parts)).isLessThanOrEqualTo(MergePolicy.CROWDED);
    }
    assertThat((double) rewritten / flushed).isBetween(1.0, 4.0);
  }
}
