package dev.cordwood.server.ingest.loki;

import dev.cordwood.server.ingest.FuzzSink;
import dev.cordwood.server.ingest.body.WholeBody;
import java.io.IOException;

/** Jazzer's target: a push in JSON and in protobuf, with its labels. */
public final class LokiFuzzer {
  private LokiFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    FuzzSink.run(
        sink ->
            LokiProtobuf.read(
                new WholeBody(input, input.length),
                new LokiRows(sink, LokiRows.Lines.PARSED, "x")));
    for (LokiRows.Lines lines : LokiRows.Lines.values()) {
      FuzzSink.run(
          sink -> new LokiJson(FuzzSink.json(input), new LokiRows(sink, lines, "")).read());
    }
  }
}
