package dev.cordwood.query.template;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Any text renders or throws TemplateException; nothing else may escape. */
class TemplateFuzzTest {
  private static final String[] FUNCTIONS =
      words(
          "and or not eq lt len index slice print printf html js urlquery urldecode b64dec fromJson bytes title Trim "
              + "replace Replace repeat indent alignLeft alignRight trunc substr default int add div mod mulf divf round count "
              + "regexReplaceAll date toDate toDateInZone unixToTime unixEpochNanos duration __timestamp__.Add __timestamp__.Format now.Sub");
  private static final String[] OPERANDS =
      words(
          ". $ .word .n .doc .gone __line__ __timestamp__ nil true 0 1 -1 3 2.5 1e308 9223372036854775807 -9223372036854775808 "
              + "\"\" \"%\" \"NaN\" \"😀é\" \"\\xff\" \"(a*)|\" \"$1\" \"%[2]*.*f%c\" \"%#x%q%U\" \"_2Jan06.000MST-07\" \"2006\"");
  private static final String[] NOISE =
      words(
          "{{ }} {{- -}} ( ) | , := = $a . \" ` ' \\ /* */ 0x \ud83d {{end}} {{else}} {{break}} if range with");

  private static String[] words(String text) {
    return text.split(" ", -1);
  }

  private static String pick(String[] choices, Random random) {
    return choices[random.nextInt(choices.length)];
  }

  private static String call(Random random, int depth) {
    StringBuilder text = new StringBuilder(pick(FUNCTIONS, random));
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      text.append(' ')
          .append(
              depth > 0 && random.nextInt(6) == 0
                  ? "(" + call(random, depth - 1) + ")"
                  : pick(OPERANDS, random));
    }
    return text.toString();
  }

  @Property(seed = "20261221", tries = 100)
  void failsOnlyWithTemplateException(@ForAll long seed) {
    Random random = new Random(seed);
    int rendered = 0;
    for (int i = 0; i < 200; i++) {
      String keyword = pick(new String[] {"", "", "", "if ", "with $a := ", "range "}, random);
      StringBuilder text =
          new StringBuilder(
              "{{" + keyword + call(random, 2) + "}}" + (keyword.isEmpty() ? "" : "{{.}}{{end}}"));
      while (random.nextInt(3) == 0) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), pick(NOISE, random));
      }
      try {
        Row.render(text.toString());
        rendered++;
      } catch (TemplateException e) {
        assertThat(e.getMessage()).isNotBlank();
      } catch (RuntimeException e) {
        throw new AssertionError(text.toString(), e);
      }
    }
    assertThat(rendered).isPositive();
  }
}
