package dev.cordwood.server.ingest.datadog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.FuzzSink;
import java.io.IOException;
import java.util.List;

/** Jazzer's target: any text as an entry's tags, time and exported stream. */
public final class DatadogFuzzer {
  private DatadogFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    FuzzSink.run(
        sink -> {
          for (String name : List.of("ddtags", "t", "_stream")) {
            FieldList fields = new FieldList();
            fields.clear(input);
            fields.add(fields.copy(name.getBytes(UTF_8)), FieldList.span(0, input.length));
            DatadogEntry.rewrite(fields, input, sink.limits().fields());
            sink.add(fields, 1);
          }
        });
  }
}
