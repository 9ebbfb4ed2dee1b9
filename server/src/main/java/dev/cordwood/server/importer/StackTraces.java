package dev.cordwood.server.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.storage.bytes.Slice;
import java.util.regex.Pattern;

/** Knows the lines of stack traces in Java, Python, Go, .NET, JavaScript, Ruby and PHP. */
final class StackTraces {
  private static final int SAMPLE_BYTES = 300;
  private static final Pattern TRACE_LINE =
      Pattern.compile(
          "Caused by:|Suppressed:|Traceback \\(|During handling of|The above exception|Stack trace:"
              + "|goroutine \\d+ \\[|created by |\\[signal |--- End of |\\.\\.\\. \\d|#\\d+ |[})\\]]"
              + "|[\\w.$]*(Exception|Error|Throwable)(:| \\[|$)");
  private static final Pattern GO_FRAME = Pattern.compile("\\S+\\(.*\\)");

  private boolean inPython;
  private boolean inGo;

  /** Takes the first line of an entry. */
  void start(Slice line) {
    inPython = line.bytes()[line.from()] == 'T' && line.toString().startsWith("Traceback (");
    inGo = false;
  }

  static boolean isIndented(Slice line) {
    byte first = line.bytes()[line.from()];
    return first == ' ' || first == '\t';
  }

  /** Whether a line that is not indented goes on from those before it. */
  boolean continues(Slice line) {
    String start =
        new String(line.bytes(), line.from(), Math.min(line.length(), SAMPLE_BYTES), ISO_8859_1);
    // Python's frames are indented, and the line after them names the error, whatever it is called.
    boolean continues =
        inPython
            || TRACE_LINE.matcher(start).lookingAt()
            || (inGo && GO_FRAME.matcher(start).matches());
    inPython = start.startsWith("Traceback (");
    inGo |= start.startsWith("goroutine ");
    return continues;
  }
}
