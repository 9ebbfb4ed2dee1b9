package dev.cordwood.server.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.Decompression;
import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.body.UnicodeStreams;
import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.regex.Pattern;

/** Reads one file into batches of JSON lines. */
final class FileImport {
  // The server has the limits that count; these only protect this process.
  private static final IngestLimits LIMITS = new IngestLimits(256 << 20, 1_000_000, 400);
  private static final int WINDOW_BYTES = 256 << 10;
  private static final int SAMPLE_BYTES = 16 << 10;
  private static final Pattern JSON =
      Pattern.compile("\\s*(\\[\\s*)?\\{\\s*[\"}]|\\s*\\[\\s*]\\s*\\z");
  private static final Pattern OTHER_ARCHIVE =
      Pattern.compile(
          "(?s)PK\\x03\\x04|BZh\\d1AY|\\xfd7zXZ|\\x04\\x22M\\x18|7z\\xbc\\xaf|.{257}ustar[\\x00 ]");

  private final ImportCommand options;
  private final Source source;
  private final Upload upload;
  private final Tally tally;
  private final LegacyText legacyText;
  private List<String> streamFields;
  private Batch batch = new Batch();

  FileImport(ImportCommand options, Source source, Upload upload, Tally tally) {
    this.options = options;
    this.source = source;
    this.upload = upload;
    this.tally = tally;
    this.legacyText = LegacyText.declared(options.charset.name());
    this.streamFields = options.streamFields;
  }

  void run(Progress progress) throws IOException, InterruptedException {
    IngestMemory.Lease lease = new IngestMemory(Long.MAX_VALUE / 2, Duration.ZERO).lease();
    try (InputStream file = source.open();
        InputStream plain =
            Decompression.open(progress.watch(file), "", new SizeLimit("", 0), lease)) {
      read(new Window(UnicodeStreams.toUtf8(plain), WINDOW_BYTES, lease));
      send();
    } catch (BadBodyException e) {
      // What came before the damage is sound.
      send();
      throw e;
    } finally {
      upload.finish();
    }
  }

  private void read(Window window) throws IOException, InterruptedException {
    window.require(SAMPLE_BYTES);
    String start =
        new String(
            window.bytes(), window.start(), Math.min(window.length(), SAMPLE_BYTES), ISO_8859_1);
    if (OTHER_ARCHIVE.matcher(start).lookingAt()) {
      throw new IOException(
          "only gzip and zstd are read; unpack this archive into a file or a pipe");
    }
    boolean json =
        options.format == ImportCommand.Format.AUTO
            ? looksLikeJson(start)
            : options.format == ImportCommand.Format.JSON;
    if (json) {
      readJson(new JsonRecords(window, LIMITS, List.of(), legacyText));
    } else {
      readText(window);
    }
  }

  /** A banner, or a first line that was cut off, does not make the rest text. */
  private static boolean looksLikeJson(String start) {
    List<String> lines = start.lines().filter(line -> !line.isBlank()).toList();
    long objects = lines.stream().filter(line -> JSON.matcher(line).lookingAt()).count();
    return JSON.matcher(start).lookingAt() || 2 * objects > lines.size();
  }

  private void readJson(JsonRecords records) throws IOException, InterruptedException {
    JsonTimes times = new JsonTimes(options.timeFields, new TimeReader(clock(), options.dateOrder));
    while (records.next()) {
      Refusal refusal = records.refusal();
      if (refusal != null) {
        tally.refuse(records.line(), refusal);
        continue;
      }
      ByteBuilder out = batch.json();
      int start = out.length();
      out.append(records.text());
      for (int at = start; at < out.length(); at++) {
        out.array()[at] = out.array()[at] == '\n' ? (byte) ' ' : out.array()[at];
      }
      if (!times.settle(records.fields(), out)) {
        tally.note("rows with no time field were given the time of this import; see -timeField");
      }
      endRow(records.line());
    }
  }

  private void readText(Window window) throws IOException, InterruptedException {
    streamFields = streamFields.isEmpty() ? List.of("file") : streamFields;
    ByteBuilder head = new ByteBuilder();
    head.append("{\"file\":");
    JsonText.appendQuoted(source.streamName(), head);
    head.append(",\"_msg\":");
    LineTimes times = new LineTimes(clock(), options.dateOrder);
    TextEntries entries =
        new TextEntries(
            new Lines(window, LIMITS.lineBytes(), legacyText), times, options.joinsTraces);
    while (entries.next()) {
      ByteBuilder out = batch.json();
      out.append(head);
      JsonText.appendQuoted(entries.message(), out);
      if (entries.time() == TimeReader.INVALID) {
        tally.note("rows with no time in or above them were given the time of this import");
      } else {
        JsonTimes.append(",\"_time\":", entries.time(), out);
      }
      out.append('}');
      endRow(entries.line());
      if (times.guessedOrder()) {
        tally.note("dates such as 26/01/02 were read with the year first; see -dateOrder");
      }
      if (times.assumedYear() && options.year == 0) {
        tally.note(
            "its times name no year, and were put in the year before the file's last change; see -year");
      }
    }
  }

  /** A time without a year is read as at most a day after this clock's. */
  private Clock clock() {
    Instant latest =
        options.year == 0
            ? source.changed()
            : LocalDateTime.of(options.year, 12, 30, 23, 59, 59).atZone(options.zone).toInstant();
    return Clock.fixed(latest, options.zone);
  }

  private void endRow(long line) throws IOException, InterruptedException {
    batch.endRow(line);
    if (batch.isFull()) {
      send();
    }
  }

  private void send() throws IOException, InterruptedException {
    if (batch.rows() > 0) {
      upload.send(batch, streamFields, tally);
      batch = new Batch();
    }
  }
}
