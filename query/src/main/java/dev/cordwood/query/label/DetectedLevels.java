package dev.cordwood.query.label;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Derives {@code detected_level}: from a field such as {@code level}, else from such a key in the
 * line, else from the line's first word that names a level.
 */
public final class DetectedLevels {
  public static final String UNKNOWN = "unknown";

  /** The label that most logs have their level in. */
  public static final String PLAIN = "level";

  static final List<String> SOURCES =
      List.of(
          PLAIN,
          "LEVEL",
          "Level",
          "log_level",
          "severity",
          "SEVERITY",
          "Severity",
          "severity_text",
          "SeverityText",
          "lvl",
          "LVL",
          "Lvl");

  /** Each level, then its other spellings. Those after the bar count only as a key's value. */
  private static final List<String> SPELLINGS =
      List.of(
          UNKNOWN + " |",
          "trace | trc",
          "debug | dbg",
          "info | inf information informational notice",
          "warn warning | wrn",
          "error err | eror",
          "critical | crit alert emerg emergency",
          "fatal | ftl panic");

  private static final List<String> KEYS =
      List.of("level", "severity", "lvl", "loglevel", "levelname", "severitytext");
  private static final int SHORTEST_WORD = 3;
  private static final int LONGEST_WORD = 13;
  private static final int LONGEST_GAP = 5;

  /** A word of the table: a level's code, which is zero for a key. */
  private record Word(char level, boolean countsAlone) {}

  private static final BytesTable TABLE = new BytesTable();
  private static final List<Word> WORDS = new ArrayList<>();
  private static final TextColumn LEVELS;

  static {
    TextColumnBuilder levels = new TextColumnBuilder();
    KEYS.forEach(key -> add(key, new Word((char) 0, false)));
    levels.add(UNKNOWN);
    for (int level = 1; level < SPELLINGS.size(); level++) {
      List<String> words = List.of(SPELLINGS.get(level).split(" ", -1));
      int bar = words.indexOf("|");
      levels.add(words.getFirst());
      for (int at = 0; at < words.size(); at++) {
        if (at != bar) {
          add(words.get(at), new Word((char) level, at < bar));
        }
      }
    }
    LEVELS = levels.build();
  }

  private final byte[] folded = new byte[LONGEST_WORD];
  private final Slice text = new Slice();

  private DetectedLevels() {}

  private static void add(String spelling, Word word) {
    TABLE.add(Slice.of(spelling));
    WORDS.add(word);
  }

  static Column column(List<Column> fields, Supplier<Column> lines, int rows) {
    DetectedLevels levels = new DetectedLevels();
    char[] codes = new char[rows];
    int unknown = rows;
    for (Column field : fields) {
      unknown = fill(codes, levels.codes(field, false));
    }
    if (unknown > 0) {
      fill(codes, levels.codes(lines.get(), true));
    }
    return new DictionaryColumn(codes, LEVELS, rows);
  }

  /** Sets the codes that are still zero, and tells how many stay so. */
  private static int fill(char[] codes, char[] found) {
    int unknown = 0;
    for (int row = 0; row < codes.length; row++) {
      codes[row] = codes[row] == 0 ? found[row] : codes[row];
      unknown += codes[row] == 0 ? 1 : 0;
    }
    return unknown;
  }

  private char[] codes(Column column, boolean lines) {
    return switch (column) {
      case DictionaryColumn(char[] places, Column entries, int size) ->
          spread(codes(entries, lines), places, size);
      case ConstantColumn(byte[] value, int size) when size > 1 ->
          spread(codes(new ConstantColumn(value, 1), lines), new char[size], size);
      // Variables have digits, and no level or key has.
      case TemplateColumn split ->
          spread(codes(split.templates(), lines), split.codes(), split.size());
      default -> {
        char[] codes = new char[column.size()];
        for (int row = 0; row < codes.length; row++) {
          column.read(row, text);
          codes[row] = lines ? ofLine(text.bytes(), text.from(), text.to()) : ofValue(text);
        }
        yield codes;
      }
    };
  }

  private static char[] spread(char[] byPlace, char[] places, int size) {
    char[] codes = new char[size];
    for (int row = 0; row < size; row++) {
      codes[row] = byPlace[places[row]];
    }
    return codes;
  }

  private char ofValue(Slice value) {
    Word word = find(value.bytes(), value.from(), value.to());
    return word == null ? 0 : word.level;
  }

  private char ofLine(byte[] line, int from, int to) {
    char first = 0;
    int keyEnd = -1;
    for (int start = from; start < to; ) {
      int end = start;
      while (end < to && Templates.isSegmentByte(line[end])) {
        end++;
      }
      if (end > start) {
        Word word = find(line, start, end);
        if (word != null && word.level != 0) {
          if (keyEnd >= 0 && assigns(line, keyEnd, start)) {
            return word.level;
          }
          first = (first == 0 && word.countsAlone) ? word.level : first;
        }
        keyEnd = (word != null && word.level == 0) ? end : -1;
      }
      start = end + 1;
    }
    return first;
  }

  private static boolean assigns(byte[] line, int from, int to) {
    return to - from <= LONGEST_GAP
        && (Bytes.indexOf(line, from, to, (byte) '=') >= 0
            || Bytes.indexOf(line, from, to, (byte) ':') >= 0);
  }

  private @Nullable Word find(byte[] bytes, int from, int to) {
    if (to - from < SHORTEST_WORD || to - from > LONGEST_WORD) {
      return null;
    }
    for (int at = from; at < to; at++) {
      folded[at - from] = (byte) (bytes[at] | 0x20);
    }
    int place = TABLE.find(folded, 0, to - from);
    return place < 0 ? null : WORDS.get(place);
  }
}
