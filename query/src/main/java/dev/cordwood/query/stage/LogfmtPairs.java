package dev.cordwood.query.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonCursor;
import dev.cordwood.query.json.JsonEscapes;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code logfmt}. Unless it is strict, it passes over a malformed pair, up to the next space. */
final class LogfmtPairs implements LineSyntax {
  private static final Fault MALFORMED =
      new Fault(
          LabelNames.LOGFMT_ERROR,
          "the line has a misplaced '=' or '\"', or a quote that is not closed");

  private final Stage.Logfmt options;
  private final List<byte[]> pickedLabels;
  private final BytesTable keys = new BytesTable();
  private final List<List<byte[]>> labelsOfKey = new ArrayList<>();
  private final JsonCursor strings = new JsonCursor(0);
  private final ByteBuilder decoded = new ByteBuilder();

  LogfmtPairs(Stage.Logfmt options) {
    this.options = options;
    pickedLabels = options.picks().stream().map(each -> each.label().getBytes(UTF_8)).toList();
  }

  @Override
  public @Nullable List<String> labels() {
    return pickedLabels.isEmpty() ? null : options.picks().stream().map(Stage.Pick::label).toList();
  }

  @Override
  public boolean picks() {
    return !pickedLabels.isEmpty();
  }

  @Override
  public @Nullable Fault parse(Slice line, Visitor visitor) {
    byte[] text = line.bytes();
    int to = line.to();
    Fault fault = null;
    for (int at = line.from(); at < to && fault == null; ) {
      int end = isSpace(text[at]) ? at + 1 : pair(text, at, to, visitor);
      if (end < 0) {
        fault = options.strict() ? MALFORMED : null;
        end = ~end;
        while (end < to && !isSpace(text[end])) {
          end++;
        }
      }
      at = end;
    }
    for (byte[] label : pickedLabels) {
      visitor.label(label, 0, label.length, text, line.from(), line.from());
    }
    return fault;
  }

  /** The place after the pair, or the complement of the place of its flaw. */
  private int pair(byte[] text, int from, int to, Visitor visitor) {
    int keyEnd = endOfWord(text, from, to);
    if (keyEnd == to || isSpace(text[keyEnd])) {
      report(text, from, keyEnd, text, keyEnd, keyEnd, visitor);
      return keyEnd;
    }
    if (keyEnd == from || text[keyEnd] == '"') {
      return ~keyEnd;
    }
    int start = keyEnd + 1;
    if (start == to || text[start] != '"') {
      int end = endOfWord(text, start, to);
      if (end < to && !isSpace(text[end])) {
        return ~end;
      }
      report(text, from, keyEnd, text, start, end, visitor);
      return end;
    }
    int quote = strings.closingQuote(text, start + 1, to);
    if (quote == JsonCursor.FAILED) {
      return ~to;
    }
    if (strings.wasEscaped()) {
      decoded.clear();
      JsonEscapes.decode(text, start + 1, quote, decoded);
      report(text, from, keyEnd, decoded.array(), 0, decoded.length(), visitor);
    } else {
      report(text, from, keyEnd, text, start + 1, quote, visitor);
    }
    return quote + 1;
  }

  private void report(
      byte[] key, int keyFrom, int keyTo, byte[] value, int from, int to, Visitor visitor) {
    if (pickedLabels.isEmpty()) {
      if (from < to || options.keepEmpty()) {
        visitor.label(key, keyFrom, keyTo, value, from, to);
      }
      return;
    }
    for (byte[] label : picking(key, keyFrom, keyTo)) {
      visitor.label(label, 0, label.length, value, from, to);
    }
  }

  /** The labels that pick a key, by its own spelling or by its label's. */
  private List<byte[]> picking(byte[] key, int from, int to) {
    if (keys.retainedBytes() > 1 << 20) {
      keys.clear();
      labelsOfKey.clear();
    }
    int place = keys.add(key, from, to);
    if (place == labelsOfKey.size()) {
      String name = new String(key, from, to - from, UTF_8);
      String label = LabelNames.of(name);
      labelsOfKey.add(
          options.picks().stream()
              .filter(each -> List.of(name, label).contains(each.source().replace("\"", "")))
              .map(each -> each.label().getBytes(UTF_8))
              .toList());
    }
    return labelsOfKey.get(place);
  }

  private static int endOfWord(byte[] text, int from, int to) {
    int at = from;
    while (at < to && !isSpace(text[at]) && text[at] != '=' && text[at] != '"') {
      at++;
    }
    return at;
  }

  private static boolean isSpace(byte b) {
    return b >= 0 && b <= ' ';
  }

  @Override
  public boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    if (Bytes.indexOf(template.bytes(), template.from(), template.to(), (byte) '\\') >= 0) {
      return false;
    }
    if (!pickedLabels.isEmpty()) {
      return options.picks().stream()
          .allMatch(each -> each.source().chars().noneMatch(Digits::isDigit));
    }
    boolean[] keysAreFixed = {true};
    if (digitsInKeys) {
      var _ =
          parse(
              template,
              (key, from, to, _, _, _) ->
                  keysAreFixed[0] &= Templates.nextDigit(key, from, to) == to);
    }
    return keysAreFixed[0];
  }
}
