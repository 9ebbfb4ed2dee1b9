package dev.cordwood.query.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text with captures, such as {@code <ip> - <_>}, for the {@code pattern} parser and line filter. A
 * capture ends at the first occurrence of the text after it.
 */
public final class LinePattern implements LineSyntax {
  private static final Pattern CAPTURE = Pattern.compile("<([A-Za-z_][A-Za-z0-9_]*+)>");
  private static final String UNNAMED = "_";

  /** The text before each capture, and last the text after them all. */
  private final List<byte[]> literals = new ArrayList<>();

  private final List<String> names = new ArrayList<>();
  private final List<byte[]> keys = new ArrayList<>();

  private LinePattern() {}

  /** Throws IllegalArgumentException, with the reason, if the text is no pattern. */
  public static LinePattern parse(String text) {
    LinePattern pattern = new LinePattern();
    Set<String> seen = new HashSet<>();
    int at = 0;
    for (Matcher capture = CAPTURE.matcher(text); capture.find(); at = capture.end()) {
      String name = capture.group(1);
      if (at > 0 && capture.start() == at) {
        throw new IllegalArgumentException(
            "the pattern needs text between <%s> and <%s>"
                .formatted(pattern.names.getLast(), name));
      }
      if (!name.equals(UNNAMED) && !seen.add(name)) {
        throw new IllegalArgumentException("the pattern has <%s> twice".formatted(name));
      }
      pattern.literals.add(text.substring(at, capture.start()).getBytes(UTF_8));
      pattern.names.add(name);
      pattern.keys.add(name.equals(UNNAMED) ? new byte[0] : name.getBytes(UTF_8));
    }
    pattern.literals.add(text.substring(at).getBytes(UTF_8));
    return pattern;
  }

  @Override
  public List<String> labels() {
    return names.stream().filter(name -> !name.equals(UNNAMED)).toList();
  }

  /** What every line that passes the filter contains. */
  List<Text> literals() {
    return literals.stream().filter(each -> each.length > 0).map(Text::of).toList();
  }

  @Override
  public @Nullable Fault parse(Slice line, Visitor visitor) {
    byte[] text = line.bytes();
    int to = line.to();
    byte[] first = literals.getFirst();
    int at = line.from() + first.length;
    if (line.isEmpty() || at > to || !Bytes.equal(text, line.from(), at, first, 0, first.length)) {
      return null;
    }
    for (int capture = 0; capture < keys.size(); capture++) {
      byte[] next = literals.get(capture + 1);
      int end = next.length == 0 ? -1 : Bytes.indexOf(text, at, to, next);
      byte[] key = keys.get(capture);
      if (key.length > 0) {
        visitor.label(key, 0, key.length, text, at, end < 0 ? to : end);
      }
      if (end < 0) {
        break;
      }
      at = end + next.length;
    }
    return null;
  }

  /** As a filter, each capture needs a character, and the pattern must reach the line's end. */
  boolean matches(Slice line) {
    int at = line.from();
    for (int place = 0; place < literals.size(); place++) {
      byte[] literal = literals.get(place);
      if (literal.length > 0) {
        int found = Bytes.indexOf(line.bytes(), at, line.to(), literal);
        if (found < 0 || (place > 0 && found == at)) {
          return false;
        }
        at = found + literal.length;
      }
    }
    boolean endsInCapture = !names.isEmpty() && literals.getLast().length == 0;
    return endsInCapture == (at < line.to());
  }

  /** Text without letters or digits cannot be inside a variable. */
  @Override
  public boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    for (byte[] literal : literals) {
      for (byte each : literal) {
        if (Templates.isSegmentByte(each)) {
          return false;
        }
      }
    }
    return true;
  }
}
