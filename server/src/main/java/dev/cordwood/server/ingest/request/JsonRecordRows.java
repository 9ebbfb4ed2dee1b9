package dev.cordwood.server.ingest.request;

import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSink;
import java.io.IOException;

/** The protocols in which each JSON object is a row as it stands. */
public final class JsonRecordRows {
  private JsonRecordRows() {}

  public static void addAll(IngestRequest request) throws IOException {
    addAll(request.jsonRecords(), request.sink());
  }

  public static void addAll(JsonRecords records, RowSink sink) throws IOException {
    while (records.next()) {
      Refusal refusal = records.refusal();
      if (refusal == null) {
        sink.add(records.fields(), records.line());
      } else {
        sink.refuse(records.line(), refusal);
      }
    }
  }
}
