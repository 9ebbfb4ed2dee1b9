package dev.cordwood.server.log;

import dev.cordwood.server.cli.StartException;
import java.io.PrintStream;
import java.lang.System.Logger.Level;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Option;

/** What the server's own log holds, and how it looks. */
public final class LogFlags {
  @Option(names = "-loggerLevel", description = "The least level to log: INFO, WARN or ERROR.")
  String level = "INFO";

  @Option(names = "-loggerFormat", description = "The log's format: default or json.")
  String format = "default";

  @Option(names = "-loggerOutput", description = "Where the log goes: stderr or stdout.")
  String output = "stderr";

  @Option(names = "-loggerTimezone", description = "The zone of the log's times, or Local.")
  String timezone = "UTC";

  @Option(names = "-loggerDisableTimestamps", description = "Leave the time out of the log.")
  boolean withoutTimes;

  @Option(
      names = "-loggerJSONFields",
      description = "New names for the JSON fields ts, level, caller and msg, as in msg:message.")
  List<String> jsonFields = List.of();

  @Option(
      names = "-loggerWarnsPerSecondLimit",
      description = "The most warnings to log in a second; 0 for no limit.")
  int warningsPerSecond;

  @Option(
      names = "-loggerErrorsPerSecondLimit",
      description = "The most errors to log in a second; 0 for no limit.")
  int errorsPerSecond;

  /** Makes this the log of the whole process. */
  public void apply() {
    PrintStream out =
        switch (output) {
          case "stderr" -> System.err;
          case "stdout" -> System.out;
          default -> throw new StartException("-loggerOutput must be stderr or stdout");
        };
    ServerLog.use(new ServerLog(this, out));
  }

  Level leastLevel() {
    return switch (level.toUpperCase(Locale.ROOT)) {
      case "INFO" -> Level.INFO;
      case "WARN" -> Level.WARNING;
      case "ERROR" -> Level.ERROR;
      case "FATAL", "PANIC" -> Level.OFF;
      default -> throw new StartException("-loggerLevel must be INFO, WARN or ERROR");
    };
  }

  boolean isJson() {
    if (!format.equals("json") && !format.equals("default")) {
      throw new StartException("-loggerFormat must be default or json");
    }
    return format.equals("json");
  }

  ZoneId zone() {
    try {
      return switch (timezone) {
        case "UTC" -> ZoneOffset.UTC;
        case "Local" -> ZoneId.systemDefault();
        default -> ZoneId.of(timezone);
      };
    } catch (java.time.DateTimeException _) {
      throw new StartException("-loggerTimezone must be a zone such as Europe/Berlin");
    }
  }

  Map<String, String> renamedFields() {
    Map<String, String> names = new HashMap<>();
    for (String pair : jsonFields) {
      String[] parts = pair.trim().split(":", 2);
      if (parts.length < 2 || !Set.of("ts", "level", "caller", "msg").contains(parts[0])) {
        throw new StartException("-loggerJSONFields must rename ts, level, caller or msg");
      }
      names.put(parts[0], parts[1]);
    }
    return names;
  }
}
