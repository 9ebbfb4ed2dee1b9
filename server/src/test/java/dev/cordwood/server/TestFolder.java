package dev.cordwood.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A temporary folder that closing deletes. */
record TestFolder(Path path) implements AutoCloseable {
  static TestFolder create() {
    try {
      return new TestFolder(Files.createTempDirectory("cordwood-test"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The flags of a server on a free port that keeps old logs here, followed by {@code more}. */
  List<String> flags(String... more) {
    List<String> flags = new ArrayList<>();
    if (Stream.of(more).noneMatch(flag -> flag.startsWith("-httpListenAddr="))) {
      flags.add("-httpListenAddr=127.0.0.1:0");
    }
    flags.add("-storageDataPath=" + data());
    flags.add("-retentionPeriod=100y");
    flags.addAll(List.of(more));
    return flags;
  }

  Path data() {
    return path.resolve("data");
  }

  @Override
  public void close() {
    try (Stream<Path> files = Files.walk(path)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
