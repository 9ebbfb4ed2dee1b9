package dev.cordwood.server.ingest.syslog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.syslog.SyslogParser;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.Decompression;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.bytes.Slice;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** Turns a connection or a datagram into rows. A reader serves one thread. */
final class SyslogReader {
  // Small, since a listener may have thousands of connections that are mostly idle.
  private static final int WINDOW_BYTES = 8 << 10;
  private static final byte[] REMOTE_IP = "remote_ip".getBytes(UTF_8);
  private static final SizeLimit NO_SNAPPY = new SizeLimit("", 0);

  private final ListenerSettings settings;
  private final RowSink sink;
  private final IngestMemory memory;
  private final TimeReader times;
  private SyslogParser parser;

  SyslogReader(ListenerSettings settings, RowSink sink, IngestMemory memory) {
    this.settings = settings;
    this.sink = sink;
    this.memory = memory;
    this.times = new TimeReader(settings.clock());
    this.parser = new SyslogParser(settings.clock());
  }

  /** Reads a connection to its end, or until {@code cut} has had to end it. */
  void readConnection(InputStream sent, @Nullable SocketAddress sender, Runnable cut) {
    try (IngestMemory.Lease lease = memory.lease()) {
      read(lease.watch(sent, cut), false, sender, lease);
    }
  }

  void readDatagram(byte[] datagram, SocketAddress sender) {
    try (IngestMemory.Lease lease = memory.lease()) {
      read(new ByteArrayInputStream(datagram), true, sender, lease);
    }
  }

  /** Reports what it cannot read through the sink. */
  private void read(
      InputStream sent,
      boolean datagram,
      @Nullable SocketAddress sender,
      IngestMemory.Lease lease) {
    byte[] address =
        (settings.addsRemoteAddress() && sender instanceof InetSocketAddress internet)
            ? internet.getAddress().getHostAddress().getBytes(UTF_8)
            : new byte[0];
    try (InputStream in =
        settings.compression().isEmpty()
            ? sent
            : Decompression.open(sent, settings.compression(), NO_SNAPPY, lease)) {
      Window window = new Window(in, datagram ? sent.available() + 1 : WINDOW_BYTES, lease);
      SyslogFrames frames = new SyslogFrames(window, sink.limits().lineBytes(), datagram);
      while (frames.next()) {
        if (frames.isTooLong()) {
          sink.refuse(0, sink.limits().tooLong());
        } else {
          add(frames.message(), address);
        }
      }
    } catch (BadBodyException e) {
      sink.refuse(0, e.refusal());
    } catch (IOException | RuntimeException e) {
      sink.refuse(0, new Refusal(Refusal.Reason.UNAVAILABLE, "gave up on " + sender + ": " + e));
    }
  }

  private void add(Slice message, byte[] address) throws IOException {
    LegacyText.WESTERN.repair(message);
    FieldList fields = parser.parse(message.bytes(), message.from(), message.to());
    if (address.length > 0) {
      fields.add(fields.copy(REMOTE_IP), fields.copy(address));
    }
    sink.add(fields, 0, takeTime(fields), 0);
    if (message.length() > WINDOW_BYTES) {
      // An idle connection must not keep the buffers of one long message.
      parser = new SyslogParser(settings.clock());
    }
  }

  /** A time that is not used, or cannot be read, stays in the field {@code timestamp}. */
  private long takeTime(FieldList fields) {
    int field = parser.timestampField();
    if (field < 0 || settings.usesLocalTime()) {
      return times.now();
    }
    long text = fields.value(field);
    byte[] bytes = fields.bytes(text);
    long time = times.read(bytes, FieldList.from(text), FieldList.to(text));
    // A bare number here is a device's uptime or counter, and no Unix time.
    boolean number =
        Timestamps.parseUnix(bytes, FieldList.from(text), FieldList.to(text)) != Timestamps.INVALID;
    if (time == TimeReader.INVALID || number) {
      return times.now();
    }
    fields.set(field, fields.name(field), 0);
    return time;
  }
}
