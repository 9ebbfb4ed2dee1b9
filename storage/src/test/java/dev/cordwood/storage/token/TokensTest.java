package dev.cordwood.storage.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.RandomValues;
import dev.cordwood.storage.Row;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokensTest {
  private static boolean admits(
      String value, String text, boolean start, boolean end, boolean anyCase) {
    TokenHashes hashes = new TokenHashes();
    byte[] bytes = value.getBytes(UTF_8);
    hashes.addText(bytes, 0, bytes.length);
    return Tokens.of(text.getBytes(UTF_8), start, end, anyCase)
        .mayBeIn(hash -> IntStream.range(0, hashes.size()).anyMatch(i -> hashes.get(i) == hash));
  }

  @ParameterizedTest
  @CsvSource({
    "took 12.5ms, took 0.0ms",
    "blk_-38865049064139660 u007, blk_-0 u0",
    "3fa85f64 3FA85F64 x7k2p face, 1 2 2 face",
    "2026-01-05T10:20:30Z, 0-0-0T0:0:0Z",
    "9223372036854775807 9223372036854775808, 0 1",
    "привет123 e2 abc1, привет0 e0 1"
  })
  void templates(String text, String expected) {
    ByteBuilder template = new ByteBuilder();
    byte[] bytes = text.getBytes(UTF_8);
    Templates.appendTemplate(bytes, 0, bytes.length, template);
    assertThat(template.toString()).isEqualTo(expected);
  }

  @Property(tries = 5000, seed = "4")
  void aValueAdmitsEveryPieceOfItselfInAnyCase(@ForAll long seed) {
    Random random = new Random(seed);
    String value = Row.slice(new RandomValues(random).text()).toString();
    int from = random.nextInt(value.length());
    int to = random.nextInt(from, value.length()) + 1;
    boolean start = from == 0 || !Character.isLetterOrDigit(value.charAt(from - 1));
    boolean end = to == value.length() || !Character.isLetterOrDigit(value.charAt(to));
    StringBuilder recased = new StringBuilder();
    value
        .substring(from, to)
        .chars()
        .forEach(
            c ->
                recased.appendCodePoint(
                    random.nextBoolean() ? Character.toUpperCase(c) : Character.toLowerCase(c)));
    assertThat(admits(value, value.substring(from, to), start, end, false)).isTrue();
    assertThat(admits(value, recased.toString(), start, end, true)).isTrue();
  }

  @Test
  void otherWordsAreRuledOut() {
    String value = "Read 123456 bytes from 3fa85f64ab12 для Юли";
    for (String absent : new String[] {"write", "123457", "3fa85f64ab13", "Оли", "byte"}) {
      assertThat(admits(value, absent, true, true, true)).as(absent).isFalse();
    }
    assertThat(admits(value, "ead 123456 bytes to 3f", false, false, false)).isFalse();
  }
}
