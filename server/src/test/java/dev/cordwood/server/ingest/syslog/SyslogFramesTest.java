package dev.cordwood.server.ingest.syslog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ingest.Trickle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SyslogFramesTest {
  /** The messages, however the bytes are split as they arrive. */
  static List<String> frames(byte[] bytes, boolean datagram) throws IOException {
    List<String> whole = frames(bytes, datagram, 4096);
    assertThat(frames(bytes, datagram, 1)).isEqualTo(whole);
    return whole;
  }

  private static List<String> frames(byte[] bytes, boolean datagram, int step) throws IOException {
    SyslogFrames frames = new SyslogFrames(Trickle.window(bytes, step), 20, datagram);
    List<String> found = new ArrayList<>();
    while (frames.next()) {
      found.add(frames.isTooLong() ? "too long" : frames.message().toString());
    }
    return found;
  }

  private static List<String> stream(String text) throws IOException {
    return frames(text.getBytes(UTF_8), false);
  }

  @Test
  void bothFramingsMayShareAConnection() throws IOException {
    assertThat(stream("<1>a\r\n\n7 <1>b\nc\n<1>d\u0000404 not found\n9 <1>cut"))
        .containsExactly("<1>a", "<1>b\nc", "<1>d", "404 not found", "<1>cut");
  }

  @Test
  void theConnectionGoesOnAfterAMessageThatIsTooLong() throws IOException {
    String tooLong = "<1>" + "x".repeat(40);
    assertThat(stream(tooLong + "\n43 " + tooLong + "<1>a"))
        .containsExactly("too long", "too long", "<1>a");
  }

  @Test
  void theLinesOfADatagramBelongToTheHeaderBeforeThem() throws IOException {
    assertThat(frames("<1>a\n b\n\n<c>\n<2>d\n".getBytes(UTF_8), true))
        .containsExactly("<1>a\n b\n\n<c>", "<2>d");
    assertThat(frames("a\nb".getBytes(UTF_8), true)).containsExactly("a", "b");
  }
}
