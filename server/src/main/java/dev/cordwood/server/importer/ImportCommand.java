package dev.cordwood.server.importer;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cli.Subcommand;
import dev.cordwood.server.ingest.time.DateOrder;
import dev.cordwood.storage.block.Tenant;
import java.io.Console;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The flags of an import, and its course from the first file to the summary. */
@Command(
    name = "cordwood import",
    description =
        "Sends log files to a server: JSON lines or plain text, as they are or in gzip or zstd.")
public final class ImportCommand implements Subcommand {
  /** How to read a file. */
  enum Format {
    AUTO,
    JSON,
    TEXT
  }

  @Parameters(
      paramLabel = "FILE",
      description = "The files. None, or a dash, means standard input.")
  List<String> files = List.of(Source.STANDARD_INPUT);

  @Option(names = "-url", description = "The server.")
  String url = "http://127.0.0.1:9428";

  @Option(names = "-tenantID", description = "The tenant, as AccountID:ProjectID or a name.")
  @Nullable Tenant tenant;

  @Option(
      names = "-header",
      description = "A header to send, such as 'Authorization: Bearer TOKEN'.")
  List<String> headers = List.of();

  @Option(
      names = "-format",
      converter = FormatName.class,
      description = "json or text, or auto to go by how each file starts.")
  Format format = Format.AUTO;

  @Option(names = "-timeField", description = "In JSON, the first of these fields is the time.")
  List<String> timeFields =
      List.of("_time", "@timestamp", "timestamp", "time", "ts", "__REALTIME_TIMESTAMP");

  @Option(names = "-msgField", description = "In JSON, the first of these fields is the message.")
  List<String> messageFields = List.of("_msg", "message", "msg", "log", "MESSAGE");

  @Option(
      names = "-streamFields",
      description = "The stream fields. Without them: a JSON row's _stream, or a text file's name.")
  List<String> streamFields = List.of();

  @Option(names = "-extraFields", description = "Fields to add to every row, as name=value.")
  List<String> extraFields = List.of();

  @Option(names = "-timezone", description = "The zone of times that name none.")
  ZoneId zone = ZoneId.systemDefault();

  @Option(
      names = "-year",
      description = "The year of times that name none. Without it, the file's last change decides.")
  int year;

  @Option(
      names = "-dateOrder",
      converter = DateOrderName.class,
      description = "dmy, mdy or ymd, for dates such as 01/02/2026 and 01/02/26.")
  DateOrder dateOrder = DateOrder.AUTO;

  @Option(names = "-charset", description = "The character set of text that is not Unicode.")
  Charset charset = Charset.forName("windows-1252");

  @Option(names = "-joinTraces", description = "Join a stack trace to the line before it.")
  boolean joinsTraces = true;

  static final class FormatName implements ITypeConverter<Format> {
    @Override
    public Format convert(String text) {
      return constant(Format.class, text, "auto, json or text");
    }
  }

  static final class DateOrderName implements ITypeConverter<DateOrder> {
    @Override
    public DateOrder convert(String text) {
      return constant(DateOrder.class, text, "dmy, mdy or ymd");
    }
  }

  private static <T extends Enum<T>> T constant(Class<T> type, String text, String choices) {
    try {
      return Enum.valueOf(type, text.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException _) {
      throw new TypeConversionException("expected " + choices);
    }
  }

  /** Returns 0 only if every row was kept. */
  @Override
  public int run(PrintStream out, PrintStream err) throws InterruptedException {
    if (year != 0 && (year < 1970 || year > 2200)) {
      throw new StartException("-year must be from 1970 to 2200");
    }
    // A misspelt name must not leave an import half done.
    List<Source> sources = files.stream().map(Source::find).toList();
    boolean terminal =
        Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent();
    Progress progress = new Progress(sources, terminal ? err : null);
    Tally total = new Tally();
    try (Upload upload = new Upload(this)) {
      for (Source source : sources) {
        Tally tally = new Tally();
        try {
          new FileImport(this, source, upload, tally).run(progress);
        } catch (IOException e) {
          tally.fail(StartException.describe(e));
        }
        progress.clear();
        tally.print(source.name(), out, err);
        total.add(tally);
        if (upload.isBroken()) {
          break;
        }
      }
    }
    if (sources.size() > 1) {
      out.println("total: " + total.counts());
    }
    total.advice().forEach(err::println);
    return total.isClean() ? 0 : 1;
  }
}
