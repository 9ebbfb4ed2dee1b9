package dev.cordwood.server.ingest.otlp;

import dev.cordwood.server.ingest.FuzzSink;
import dev.cordwood.server.ingest.body.WholeBody;
import java.io.IOException;

/** Jazzer's target: a request in protobuf and in JSON. */
public final class OtlpFuzzer {
  private OtlpFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    FuzzSink.run(sink -> new OtlpReader(sink).read(new WholeBody(input, input.length)));
    FuzzSink.run(sink -> new OtlpReader(sink).read(OtlpJson.toProtobuf(FuzzSink.json(input))));
  }
}
