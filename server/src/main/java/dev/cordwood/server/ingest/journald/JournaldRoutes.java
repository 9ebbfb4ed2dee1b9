package dev.cordwood.server.ingest.journald;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.syslog.SyslogPriority;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.request.IngestRequest;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.storage.bytes.Digits;
import java.io.IOException;
import java.util.List;

/** The route of systemd-journal-upload, whose request may go on for as long as its machine runs. */
public final class JournaldRoutes {
  private static final byte[] PRIORITY = "PRIORITY".getBytes(UTF_8);
  private static final byte[] LEVEL = "level".getBytes(UTF_8);
  private static final byte[] REMOTE_IP = "remote_ip".getBytes(UTF_8);

  private final IngestRequests requests;
  private final JournaldFlags flags;
  private final RowMapping defaults;

  public JournaldRoutes(IngestRequests requests, JournaldFlags flags) {
    this.requests = requests;
    this.flags = flags;
    this.defaults =
        RowMapping.of(
            flags.tenant,
            List.of(flags.timeField),
            List.of("MESSAGE"),
            flags.streamFields,
            flags.ignoredFields,
            List.of());
  }

  public void addTo(Routes routes) {
    routes.add(Access.WRITE, Routes.POST, this::upload, "/insert/journald/upload");
  }

  private void upload(Exchange exchange) throws IOException {
    // This invites systemd 258 and later to compress.
    exchange.setHeader("Accept-Encoding", "zstd");
    Replies.reportIfRefused(
        exchange, requests.ingest(exchange, "journald", defaults, this::read), "entry");
  }

  private void read(IngestRequest request) throws IOException {
    RowSink sink = request.sink();
    byte[] address =
        request.exchange().remoteAddress().getAddress().getHostAddress().getBytes(UTF_8);
    byte[][] timeFields =
        sink.mapping().timeFields().stream()
            .map(name -> name.getBytes(UTF_8))
            .toArray(byte[][]::new);
    JournalEntries entries = new JournalEntries(request.window(), sink.limits());
    for (long entry = 1; entries.next(); entry++) {
      Refusal refusal = entries.refusal();
      if (refusal != null) {
        sink.refuse(entry, refusal);
        continue;
      }
      FieldList fields = entries.fields();
      if (!flags.keepsMetadata) {
        dropMetadata(fields, timeFields);
      }
      addLevel(fields);
      if (flags.addsRemoteAddress) {
        fields.add(fields.copy(REMOTE_IP), fields.copy(address));
      }
      sink.add(fields, entry);
    }
  }

  private static void dropMetadata(FieldList fields, byte[][] timeFields) {
    for (int field = 0; field < fields.size(); field++) {
      long name = fields.name(field);
      byte[] text = fields.bytes(name);
      int from = FieldList.from(name);
      boolean dropped = FieldList.length(name) > 1 && text[from] == '_' && text[from + 1] == '_';
      for (int i = 0; dropped && i < timeFields.length; i++) {
        dropped = !fields.spells(name, timeFields[i]);
      }
      if (dropped) {
        fields.set(field, name, 0);
      }
    }
  }

  private static void addLevel(FieldList fields) {
    int field = fields.indexOf(PRIORITY);
    if (field < 0) {
      return;
    }
    long value = fields.value(field);
    long severity = Digits.parse(fields.bytes(value), FieldList.from(value), FieldList.to(value));
    if (severity >= 0 && severity < 8) {
      SyslogPriority.addLevel((int) severity, fields);
    } else {
      fields.add(fields.copy(LEVEL), value);
    }
  }
}
