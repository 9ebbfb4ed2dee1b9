package dev.cordwood.server.importer;

import dev.cordwood.server.cli.StartException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;

/**
 * A file, or standard input.
 *
 * @param bytes its size, or -1 for a pipe
 * @param changed no line in it is later than this
 */
record Source(String argument, long bytes, Instant changed) {
  static final String STANDARD_INPUT = "-";

  static Source find(String argument) {
    Instant now = Instant.now();
    if (argument.equals(STANDARD_INPUT)) {
      return new Source(argument, -1, now);
    }
    try {
      Path path = Path.of(argument);
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      if (file.isDirectory()) {
        throw new StartException(
            argument + " is a folder; name its files, as in " + path.resolve("*.log"));
      }
      if (!Files.isReadable(path)) {
        throw new StartException("cannot read " + argument + ": permission denied");
      }
      // Archives and images often give their files a date of 1970 or 1980.
      Instant changed = file.lastModifiedTime().toInstant();
      boolean believable =
          changed.isAfter(Instant.parse("1990-01-01T00:00:00Z")) && changed.isBefore(now);
      return new Source(
          argument, file.isRegularFile() ? file.size() : -1, believable ? changed : now);
    } catch (IOException e) {
      throw new StartException(StartException.describe(e));
    }
  }

  String name() {
    return argument.equals(STANDARD_INPUT) ? "stdin" : argument;
  }

  /** The file's own name, without the ending that says how it is compressed. */
  String streamName() {
    return String.valueOf(Path.of(name()).getFileName()).replaceFirst("\\.(gz|zst|zstd)$", "");
  }

  InputStream open() throws IOException {
    return argument.equals(STANDARD_INPUT) ? System.in : new FileInputStream(argument);
  }
}
