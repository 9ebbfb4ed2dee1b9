package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @Property(seed = "1")
  void anyBytesSurviveQuoting(@ForAll byte[] bytes, @ForAll String text) {
    for (Text original : List.of(Text.of(bytes), Text.of(text))) {
      byte[] quoted = (Quoting.quote(original) + " rest").getBytes(UTF_8);
      ByteBuilder content = new ByteBuilder();
      assertThat(Quoting.unquote(quoted, 0, quoted.length, content))
          .isEqualTo(quoted.length - " rest".length());
      assertThat(Text.of(content.toArray())).isEqualTo(original);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a",
        "\"a",
        "\"a\\",
        "\"a\nb\"",
        "\"a\\'\"",
        "\"a\\400\"",
        "\"a\\ud800\"",
        "'a\\x6'"
      })
  void badStringsAppendNothing(String text) {
    ByteBuilder content = new ByteBuilder();
    assertThat(Quoting.unquote(text.getBytes(UTF_8), 0, text.length(), content)).isNegative();
    assertThat(content.length()).isZero();
  }

  @Test
  void wordsAreLettersDigitsAndUnderscores() {
    for (int c = 0; c < 0x250; c++) {
      assertThat(Words.isWordCharacter(c))
          .as("U+%x", c)
          .isEqualTo(c == '_' || Character.isLetterOrDigit(c));
    }
    byte[] bytes = "🚀 т_1-".getBytes(UTF_8);
    assertThat(Words.nextWord(bytes, 1, bytes.length)).isEqualTo(5);
    assertThat(Words.endOfWord(bytes, 5, bytes.length)).isEqualTo(9);
  }
}
