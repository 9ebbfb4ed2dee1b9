package dev.cordwood.server.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Lists that are kept as text files in the jar. */
public final class ResourceLines {
  private ResourceLines() {}

  /** The lines of a file beside a class, without empty ones and those that start with {@code #}. */
  public static List<String> read(Class<?> beside, String name) throws IOException {
    try (InputStream in = requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .toList();
    }
  }
}
