package dev.cordwood.server.ingest.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;

/** The names of OpenTelemetry's severity numbers. */
final class Severities {
  private static final List<String> NAMES =
      Stream.concat(
              Stream.of("Unspecified"),
              Stream.of("Trace", "Debug", "Info", "Warn", "Error", "Fatal")
                  .flatMap(name -> Stream.of(name, name + 2, name + 3, name + 4)))
          .toList();
  private static final byte[][] BYTES =
      NAMES.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);

  private Severities() {}

  static byte[] name(int number) {
    return BYTES[(number >= 0 && number < BYTES.length) ? number : 0];
  }

  /** Reads a number, or a constant such as {@code SEVERITY_NUMBER_WARN2}. */
  static int number(String text) {
    for (int number = 0; number < NAMES.size() && text.length() > 2; number++) {
      if (text.equalsIgnoreCase("SEVERITY_NUMBER_" + NAMES.get(number))) {
        return number;
      }
    }
    return Integer.parseInt(text);
  }
}
