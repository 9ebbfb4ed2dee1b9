package dev.cordwood.query.gotext;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GoTextTest {
  @Test
  void floatsFollowGosSyntax() {
    Map.of(
            "1.5",
            1.5,
            "-.5e1",
            -5.0,
            "+7.",
            7.0,
            "0x1p-2",
            0.25,
            "1_000",
            1e3,
            "-inf",
            Double.NEGATIVE_INFINITY,
            "1e-999",
            0.0)
        .forEach((text, value) -> assertThat(GoNumbers.parseFloat(text)).as(text).isEqualTo(value));
    assertThat(GoNumbers.parseFloat("NaN")).isNaN();
    assertThat(
            List.of("", "-", ".", " 1", "1 ", "1d", "1f", "1e", "0x1", "+nan", "1e999", "1_", "_1"))
        .allSatisfy(text -> assertThat(GoNumbers.parseFloat(text)).isNull());
  }

  @Test
  void plainNumbersHaveNoExponent() {
    assertThat(
            Stream.of(1e-7, 1e22, -2.5, 3.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY)
                .map(GoNumbers::plain))
        .containsExactly("0.0000001", "10000000000000000000000", "-2.5", "3", "-0", "NaN", "+Inf");
  }

  @Test
  void durationsReadAndWrite() {
    Map.of(
            "0s",
            0L,
            "1.5µs",
            1500L,
            "-2ms",
            -2_000_000L,
            "1h0m0.5s",
            3_600_500_000_000L,
            "-2562047h47m16.854775808s",
            Long.MIN_VALUE)
        .forEach(
            (text, nanos) -> {
              assertThat(GoDurations.parse(text)).isEqualTo(nanos);
              assertThat(GoDurations.format(nanos)).isEqualTo(text);
            });
    assertThat(GoDurations.parse("-0")).isZero();
    assertThat(
            List.of(
                "",
                "-",
                "1",
                "s",
                ".s",
                "1d",
                "1s ",
                "1s2",
                "2562047h47m16.854775808s",
                "99999999999999999999ns"))
        .allSatisfy(text -> assertThat(GoDurations.parse(text)).isNull());
  }

  @Test
  void sizesAreWholeBytes() {
    assertThat(
            Stream.of("1KB", "2KiB", "3 MB", "2048", "1,000 b", "1.5", "1gi").map(ByteSizes::parse))
        .containsExactly(1e3, 2048.0, 3e6, 2048.0, 1e3, 1.0, 0x1p30);
    assertThat(List.of("", "KB", "-1", " 1", "1e3", "1ib", "1 bytes", "16EiB"))
        .allSatisfy(text -> assertThat(ByteSizes.parse(text)).isNull());
  }

  @Test
  void replacementsNameGroups() {
    Regex regex = Regex.compile("(a)(?P<second>b)");
    byte[] text = "ab".getBytes(UTF_8);
    RegexMatcher matcher = regex.matcher().reset(text, 0, 2);
    assertThat(matcher.find()).isTrue();
    ByteBuilder out = new ByteBuilder();
    Expansion.of("$second${1}x $1x $$ $", regex.groupNames()).append(matcher, text, out);
    assertThat(out).hasToString("bax  $ $");
  }
}
