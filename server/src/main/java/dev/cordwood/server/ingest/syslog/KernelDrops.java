package dev.cordwood.server.ingest.syslog;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The datagrams that Linux has dropped because a socket's buffer was full. Elsewhere, none. */
final class KernelDrops {
  private static final List<Path> TABLES =
      List.of(Path.of("/proc/net/udp"), Path.of("/proc/net/udp6"));
  private static final int ADDRESS_COLUMN = 1;
  private static final int DROPS_COLUMN = 12;

  private final String portSuffix;
  private long seen;

  KernelDrops(int port) {
    this.portSuffix = ":%04X".formatted(port);
  }

  /** How many were dropped since the last call. */
  long takeNew() {
    long total = 0;
    for (Path table : TABLES) {
      try {
        for (String line : Files.readAllLines(table)) {
          String[] columns = line.strip().split(" +", -1);
          if (columns.length > DROPS_COLUMN && columns[ADDRESS_COLUMN].endsWith(portSuffix)) {
            total += Long.parseLong(columns[DROPS_COLUMN]);
          }
        }
      } catch (IOException | NumberFormatException _) {
        // This system has no such table.
      }
    }
    long added = Math.max(0, total - seen);
    seen += added;
    return added;
  }
}
