package dev.cordwood.server.importer;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A bar that shows how much of all the files has been read. */
final class Progress {
  private static final int WIDTH = 30;
  private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);

  private final @Nullable PrintStream terminal;
  private final long total;
  private long read;
  private long nextAt = System.nanoTime();

  /** Shows nothing without a terminal. */
  Progress(List<Source> sources, @Nullable PrintStream terminal) {
    this.terminal = terminal;
    boolean sized = sources.stream().allMatch(source -> source.bytes() >= 0);
    this.total = sized ? sources.stream().mapToLong(Source::bytes).sum() : 0;
  }

  InputStream watch(InputStream file) {
    return new FilterInputStream(file) {
      @Override
      public int read(byte[] bytes, int from, int length) throws IOException {
        int count = in.read(bytes, from, length);
        advance(Math.max(count, 0));
        return count;
      }
    };
  }

  private void advance(int bytes) {
    read += bytes;
    if (terminal == null || System.nanoTime() - nextAt < 0) {
      return;
    }
    nextAt = System.nanoTime() + INTERVAL;
    String bar = "";
    if (total > 0) {
      int percent = (int) Math.min(100, 100 * read / total);
      int filled = percent * WIDTH / 100;
      bar = "[%s%s] %3d%%  ".formatted("#".repeat(filled), "-".repeat(WIDTH - filled), percent);
    }
    terminal.print(String.format(Locale.ROOT, "\r%s%,.1f MB", bar, read / 1e6));
    terminal.flush();
  }

  void clear() {
    if (terminal != null) {
      terminal.print("\r\u001b[K");
      terminal.flush();
    }
  }
}
