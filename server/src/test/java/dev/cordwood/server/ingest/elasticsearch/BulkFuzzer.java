package dev.cordwood.server.ingest.elasticsearch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ingest.FuzzSink;
import dev.cordwood.server.ingest.Trickle;
import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.sink.IngestReport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import tools.jackson.databind.json.JsonMapper;

/** Jazzer's target: the answer is JSON, with an item for each row that was kept or refused. */
public final class BulkFuzzer {
  private BulkFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    FuzzSink.run(
        sink -> {
          BulkItems items = new BulkItems();
          JsonRecords records =
              new JsonRecords(
                  Trickle.window(input, 64), sink.limits(), List.of(), LegacyText.WESTERN);
          new BulkReader(sink, records, "", items).read();
          IngestReport report = sink.finish();
          ByteArrayOutputStream reply = new ByteArrayOutputStream();
          items.write(report, reply);
          assertThat(JsonMapper.shared().readTree(reply.toByteArray()).get("items").size())
              .isEqualTo(report.accepted() + report.refused());
        });
  }
}
