package dev.cordwood.server.ingest.syslog;

import java.io.IOException;

/** Jazzer's target: the messages do not depend on how their bytes arrive. */
public final class SyslogFramesFuzzer {
  private SyslogFramesFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    SyslogFramesTest.frames(input, false);
    SyslogFramesTest.frames(input, true);
  }
}
