package dev.cordwood.server.ingest.journald;

import java.io.IOException;

/** Jazzer's target: the entries do not depend on how their bytes arrive. */
public final class JournalFuzzer {
  private JournalFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    JournaldTest.entries(input);
  }
}
