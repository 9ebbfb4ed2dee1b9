package dev.cordwood.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.JsonStringEncoder;

/** Writes each message as one line of text or JSON, whatever characters it holds. */
public final class ServerLog {
  /** The levels as the log and the metrics spell them. */
  public static final List<String> LEVELS = List.of("info", "warn", "error");

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT);
  private static final java.util.concurrent.atomic.AtomicLongArray COUNTS =
      new java.util.concurrent.atomic.AtomicLongArray(LEVELS.size());

  private static volatile ServerLog current = new ServerLog(new LogFlags(), System.err);

  private final PrintStream out;
  private final Level leastLevel;
  private final boolean json;
  private final @Nullable ZoneId zone;
  private final Map<String, String> renamed;
  private final int[] limits;
  private final int[] thisSecond = new int[LEVELS.size()];
  private long second;

  ServerLog(LogFlags flags, PrintStream out) {
    this.out = out;
    leastLevel = flags.leastLevel();
    json = flags.isJson();
    zone = flags.withoutTimes ? null : flags.zone();
    renamed = flags.renamedFields();
    limits = new int[] {0, flags.warningsPerSecond, flags.errorsPerSecond};
  }

  /** How many messages of one of the {@link #LEVELS} this process has had. */
  public static long count(String level) {
    return COUNTS.get(LEVELS.indexOf(level));
  }

  static ServerLog current() {
    return current;
  }

  static void use(ServerLog log) {
    current = log;
  }

  boolean accepts(Level level) {
    return level.getSeverity() >= leastLevel.getSeverity();
  }

  void write(Instant now, Level level, String caller, String message) {
    int rank = level == Level.ERROR ? 2 : level == Level.WARNING ? 1 : 0;
    COUNTS.incrementAndGet(rank);
    if (!isWithinLimit(now, rank)) {
      return;
    }
    Map<String, String> fields = new LinkedHashMap<>();
    if (zone != null) {
      fields.put("ts", TIME.format(now.atZone(zone)));
    }
    fields.put("level", LEVELS.get(rank));
    fields.put("caller", caller);
    fields.put("msg", message);
    out.writeBytes((json ? asJson(fields) : asText(fields)).getBytes(UTF_8));
    out.flush();
  }

  private synchronized boolean isWithinLimit(Instant now, int rank) {
    if (second != now.getEpochSecond()) {
      second = now.getEpochSecond();
      Arrays.fill(thisSecond, 0);
    }
    return limits[rank] <= 0 || ++thisSecond[rank] <= limits[rank];
  }

  private String asJson(Map<String, String> fields) {
    StringBuilder line = new StringBuilder();
    fields.forEach(
        (name, value) -> {
          line.append(line.isEmpty() ? "{\"" : ",\"");
          JsonStringEncoder.getInstance().quoteAsString(renamed.getOrDefault(name, name), line);
          line.append("\":\"");
          JsonStringEncoder.getInstance().quoteAsString(value, line);
          line.append('"');
        });
    return line.append("}\n").toString();
  }

  private static String asText(Map<String, String> fields) {
    StringBuilder line = new StringBuilder();
    for (String value : fields.values()) {
      line.append(line.isEmpty() ? "" : "\t");
      for (int i = 0; i < value.length(); i++) {
        char next = value.charAt(i);
        if (next == '\n') {
          line.append("\\n");
        } else {
          line.append(Character.isISOControl(next) ? ' ' : next);
        }
      }
    }
    return line.append('\n').toString();
  }
}
