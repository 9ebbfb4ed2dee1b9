package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.cli.FlagParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the table of flags in the documentation to what the server does. */
class PeerFlagsTest {
  private static final int FLAGS_OF_VICTORIALOGS = 160;

  private static List<String> flagsThat(String result) throws IOException {
    return Files.readAllLines(Path.of("../docs/compatibility.md")).stream()
        .filter(line -> line.startsWith("| " + result + " |"))
        .flatMap(line -> Pattern.compile("`(-[\\w.]+)`").matcher(line).results())
        .map(flag -> flag.group(1))
        .toList();
  }

  private static FlagParser parsed(String... arguments) {
    FlagParser parser = new FlagParser(new ServerFlags());
    parser.parse(List.of(arguments));
    return parser;
  }

  @Test
  void everyFlagButVersionIsInTheTableOnce() throws IOException {
    assertThat(
            flagsThat("Works").size() + flagsThat("Warning").size() + flagsThat("Refused").size())
        .isEqualTo(FLAGS_OF_VICTORIALOGS - 1);
  }

  @Test
  void thoseThatWorkExist() throws IOException {
    assertThat(flagsThat("Works"))
        .doesNotHaveDuplicates()
        .isSubsetOf(parsed().settings().stream().map(setting -> "-" + setting.name()).toList());
  }

  @Test
  void thoseThatMeanNothingGetAWarning() throws IOException {
    for (String flag : flagsThat("Warning")) {
      assertThat(parsed(flag + "=1").warnings())
          .singleElement()
          .asString()
          .startsWith(flag + " has no effect");
    }
    assertThat(parsed("-fs.disableMmap", "-fs.maxConcurrency", "4").warnings()).hasSize(2);
  }

  @Test
  void thoseThatAreUnsafeToIgnoreAreRefused() throws IOException {
    assertThat(flagsThat("Refused"))
        .isNotEmpty()
        .allSatisfy(
            flag ->
                assertThatThrownBy(() -> parsed(flag + "=x"))
                    .hasMessageContaining("is not supported"));
  }
}
