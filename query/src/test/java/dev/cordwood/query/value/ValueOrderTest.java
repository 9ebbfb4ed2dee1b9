package dev.cordwood.query.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ValueOrderTest {
  private final ValueOrder order = new ValueOrder();

  private int compare(String a, String b) {
    return Integer.signum(order.compare(Slice.of(a), Slice.of(b)));
  }

  @Test
  void ordersNumbersThenTimesThenText() {
    List<String> sorted =
        List.of(
            "",
            "-inf",
            "-3",
            "1",
            "1.0",
            "0x10",
            "1KB",
            "1s",
            "9007199254740992",
            "9007199254740993",
            "2026-01-05T11:00:00+02:00",
            "2026-01-05T10:00:00Z",
            "2026-01-05T10:00:00.5Z",
            "9.0.0.1",
            "10.0.0.1",
            "-",
            "Z",
            "a",
            "a9",
            "a9b",
            "a09",
            "a10",
            "a 1",
            "inf",
            "j",
            "～",
            "🍵");
    for (int i = 0; i < sorted.size(); i++) {
      for (int j = 0; j < sorted.size(); j++) {
        assertThat(compare(sorted.get(i), sorted.get(j)))
            .as("%s, %s", sorted.get(i), sorted.get(j))
            .isEqualTo(Integer.compare(i, j));
      }
    }
  }

  @Provide
  Arbitrary<List<String>> values() {
    Arbitrary<String> part =
        Arbitraries.of(
            "0",
            "1",
            "9",
            "-",
            ".",
            "a",
            "s",
            "!",
            "é",
            "\0",
            "2026-01-05T10:00:00",
            "Z",
            ".0Z",
            "9007199254740993");
    return part.list().ofMaxSize(5).map(parts -> String.join("", parts)).list().ofSize(30);
  }

  /** Only a transitive order leaves every pair of a sorted list in order. */
  @Property(seed = "1", tries = 300)
  void isTotalAndAgreesWithItsKeys(@ForAll("values") List<String> values) {
    List<String> sorted = values.stream().distinct().sorted(this::compare).toList();
    for (int i = 0; i < sorted.size(); i++) {
      for (String later : sorted.subList(i + 1, sorted.size())) {
        assertThat(compare(sorted.get(i), later)).isNegative();
        assertThat(compare(later, sorted.get(i))).isPositive();
        assertThat(Arrays.compareUnsigned(sortable(sorted.get(i)), sortable(later))).isNegative();
        assertThat(Arrays.mismatch(sortable(sorted.get(i)), sortable(later)))
            .isLessThan(sortable(sorted.get(i)).length);
        assertThat(order.key(Slice.of(sorted.get(i))))
            .isLessThanOrEqualTo(order.key(Slice.of(later)));
      }
    }
  }

  private byte[] sortable(String value) {
    ByteBuilder bytes = new ByteBuilder();
    order.appendSortable(Slice.of(value), bytes);
    return bytes.toArray();
  }
}
