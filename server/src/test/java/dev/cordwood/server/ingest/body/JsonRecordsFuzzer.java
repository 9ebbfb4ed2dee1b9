package dev.cordwood.server.ingest.body;

import java.io.IOException;

/** Jazzer's target: the records do not depend on how their bytes arrive. */
public final class JsonRecordsFuzzer {
  private JsonRecordsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    JsonRecordsTest.records(input);
  }
}
