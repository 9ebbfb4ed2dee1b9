package dev.cordwood.query.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.Slice;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberReaderTest {
  private final NumberReader reader = new NumberReader(ZoneOffset.UTC);

  /** The level counts the ways of reading that accept the text. */
  @ParameterizedTest
  @CsvSource({
    "0, 3, 0",
    "-12.50, 3, -12.5",
    "1_000.5_5, 3, 1000.55",
    "0.30000000000000004, 3, 0.30000000000000004",
    "-9223372036854775807, 3, -9223372036854775807",
    "18446744073709551615, 3, 18446744073709551615",
    "+5, 2, 5",
    "017, 2, 17",
    ".5, 2, 0.5",
    "5., 2, 5",
    "1E-2, 2, 0.01",
    "-0x1F, 2, -31",
    "0o17, 2, 15",
    "0b101, 2, 5",
    "-Inf, 2, -inf",
    "1.024KB, 2, 1024",
    "1MiB1KiB1, 2, 1049601",
    "1h0.5s, 2, 3600500000000",
    "5µs, 2, 5000",
    "10.0.0.1, 1, 167772161",
    "2026-01-05 12:20:30.000000001+02:00, 1, 1767608430000000001"
  })
  void reads(String text, int level, String value) {
    assertThat(reader.readDecimal(Slice.of(text))).isEqualTo(level == 3);
    assertThat(reader.readNumber(Slice.of(text))).isEqualTo(level >= 2);
    assertThat(reader.readOperand(Slice.of(text))).isTrue();
    assertThat(reader.toNumeral()).hasToString(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "+",
        ".",
        "_",
        "--1",
        "1e",
        "1e999",
        "0x",
        "0b2",
        "nan",
        "infinity",
        "1k",
        "1K1.5",
        "1m1",
        "1.s",
        "1 ",
        "1.2.3",
        "2026-01-05"
      })
  void refuses(String text) {
    assertThat(reader.readOperand(Slice.of(text))).isFalse();
  }

  @Property(seed = "1")
  void longsStayExact(@ForAll long a, @ForAll byte step) {
    assertThat(reader.readDecimal(Slice.of(Long.toString(a)))).isTrue();
    assertThat(reader.isLong()).isTrue();
    assertThat(reader.toLong()).isEqualTo(a);
    assertThat(reader.toNumeral()).isEqualTo(Numeral.of(a));
    assertThat(Integer.signum(reader.compareToNumeral(Numeral.of(a + step))))
        .isEqualTo(Long.compare(a, a + step));
  }

  @Property(seed = "2")
  void decimalsRoundAsTheJdkDoes(@ForAll long unscaled, @ForAll Random random) {
    String text = BigDecimal.valueOf(unscaled, random.nextInt(25)).toPlainString();
    assertThat(reader.readDecimal(Slice.of(text))).isTrue();
    assertThat(reader.toDouble()).isEqualTo(Double.parseDouble(text));
  }

  @Test
  void twoToThe63IsNoLong() {
    assertThat(reader.readDecimal(Slice.of("9223372036854775808"))).isTrue();
    assertThat(reader.isLong()).isFalse();
    assertThat(reader.toNumeral().compareToLong(Long.MAX_VALUE)).isPositive();
  }
}
