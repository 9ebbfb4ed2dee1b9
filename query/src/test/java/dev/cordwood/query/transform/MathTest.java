package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.column.FloatColumn;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MathTest extends Examples {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a + b * 2 - 1 | 10
          a / b | 3.5
          -a % b | -1
          -4 % b | 0
          5.5 % b | 1.5
          a % 0 | NaN
          a / 0 | +Inf
          0 * -1 | -0
          b ^ 70 | 1180591620717411300000
          1 ^ nope | 1
          (a & 3) + (a or 8) + (a xor 1) | 24
          -1 or 0 | 18446744073709552000
          nope & 1 | NaN
          nope default b | 2
          max(nope, a, b) - min(a, nope, b) | 5
          abs(-a) + ceil(0.1) + floor(-0.1) + ln(exp(0)) | 7
          round(-2.5) | -3
          round(0.49999999999999994) | 0
          round(12.345, 0.1) | 12.3
          round(33.3, 0.01) | 33.3
          round(-1500, 1000) | -2000
          round(a, 0) | NaN
          floor(rand()) | 0
          """)
  void calculates(String expression, String result) {
    turns("{'a':'7','b':'2'}", "math " + expression + " as r | fields r", "{'r':'" + result + "'}");
  }

  @Test
  void readsEveryKindOfNumber() {
    maps("math v r", "1.50", "1.5", "0.1", "0.1", "", "NaN");
    maps("math v r", "10.0.0.1", "167772161");
    maps("math v r", "1970-01-01T00:00:01Z", "1000000000");
    maps("math v r", "1KiB", "1024", "1.5s", "1500000000", "0x10", "16", "text", "NaN");
  }

  @Test
  void theFastRemainderIsExact() {
    Random random = new Random(3);
    for (int i = 0; i < 100_000; i++) {
      double divisor = (random.nextInt(2001) - 1000) / Math.pow(10, random.nextInt(6));
      double dividend =
          random.nextBoolean()
              ? divisor * random.nextInt(1000)
              : Math.scalb(random.nextGaussian(), random.nextInt(70));
      assertThat(Double.valueOf(Arithmetic.exactRemainder(dividend, divisor)))
          .isEqualTo(Double.valueOf(dividend % divisor));
    }
  }

  @Test
  void printsTheShortestDigitsOfAResult() {
    Random random = new Random(5);
    for (int i = 0; i < 100_000; i++) {
      double value =
          (double) (random.nextLong() >> random.nextInt(64)) / Math.pow(10, random.nextInt(20));
      assertThat(new FloatColumn(new double[] {value}, 1).string(0))
          .isEqualTo(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
  }

  @Test
  void laterResultsSeeEarlierOnes() {
    turns("{'a':'1'}", "math a + 1 as a, a * 10 as b", "{'a':'2','b':'20'}");
  }

  @Test
  void drawsARandomNumberForEachRowOnce() {
    List<Map<String, String>> rows =
        database.with("{'a':'1'}").run("* | generate_sequence 50 | math rand() as r | copy r s");
    assertThat(rows).allMatch(row -> Objects.equals(row.get("r"), row.get("s")));
    assertThat(rows).extracting(row -> row.get("r")).doesNotHaveDuplicates();
  }
}
