package dev.cordwood.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

class FlagParserTest {
  static final class Flags {
    @Mixin final CommonFlags common = new CommonFlags();

    @Option(names = "-a.b")
    String dotted = "";

    @Option(names = "-text")
    String text = "default";

    @Option(names = "-on")
    boolean on = true;

    @Option(names = "-off")
    boolean off;

    @Option(names = "-wait")
    Duration wait = Duration.ZERO;

    @Option(names = "-keep", converter = Converters.Retention.class)
    Duration keep = Duration.ZERO;

    @Option(names = "-size", converter = Converters.Size.class)
    long size;

    @Option(names = "-list")
    List<String> list = List.of("default");

    @Option(names = "-switches")
    List<Boolean> switches = List.of();
  }

  private static Flags parse(String... arguments) {
    Flags flags = new Flags();
    new FlagParser(flags).parse(List.of(arguments));
    return flags;
  }

  @Test
  void takesGoSpellings() {
    assertThat(parse("--text", "-on").text).isEqualTo("-on");
    assertThat(parse("-text=a", "--text=b=c").text).isEqualTo("b=c");
    assertThat(parse("-text=", "-off").text).isEmpty();
    assertThat(parse("-text=\"${x}\"").text).isEqualTo("\"${x}\"");
    assertThat(parse("-on").on).isTrue();
    assertThat(parse("-on=0").on).isFalse();
    assertThat(parse("--off").off).isTrue();
    assertThat(parse("-off=1").off).isTrue();
  }

  @Test
  void readsTheEnvironmentOnlyWhenAsked() {
    Map<String, String> environment =
        Map.of("CW_a_b", "1", "CW_text", "2", "text", "3", "HOME", "$h");
    Flags flags = new Flags();
    new FlagParser(flags, environment)
        .parse(List.of("-envflag.enable", "-envflag.prefix=CW_", "-text=%{HOME}/x"));
    assertThat(flags.dotted).isEqualTo("1");
    assertThat(flags.text).isEqualTo("$h/x");
    Flags unasked = new Flags();
    new FlagParser(unasked, environment).parse(List.of());
    assertThat(unasked.text).isEqualTo("default");
  }

  @Test
  void convertsUnits() {
    assertThat(parse("-wait=1m30s").wait).hasSeconds(90);
    assertThat(parse("-keep=2").keep).hasDays(62);
    assertThat(parse("-keep=1y").keep).hasDays(365);
    assertThat(parse("-size=1.5KiB").size).isEqualTo(1536);
    assertThat(parse("-size=2MB").size).isEqualTo(2_000_000);
  }

  @Test
  void splitsArrays() {
    assertThat(parse().list).containsExactly("default");
    assertThat(parse("-list=a,,[\"b\",\"c\"]", "-list", "\"d,\\\"\",{e,f}").list)
        .containsExactly("a", "", "[\"b\",\"c\"]", "d,\"", "{e,f}");
    assertThat(parse("-switches", "-switches=false,,1").switches)
        .containsExactly(true, false, false, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-wait=5", "-keep=5m", "-size=1XB", "-on=yes", "-text", "-nope"})
  void namesTheFlagThatIsWrong(String flag) {
    assertThatThrownBy(() -> parse(flag))
        .isInstanceOf(StartException.class)
        .hasMessageContaining(flag.split("=", 2)[0]);
  }
}
