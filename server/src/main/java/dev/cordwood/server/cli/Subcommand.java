package dev.cordwood.server.cli;

import java.io.IOException;
import java.io.PrintStream;

/** A picocli command that runs instead of the server, as in {@code cordwood check}. */
public interface Subcommand {
  /**
   * Runs once the flags are set, and returns the exit status.
   *
   * @throws StartException or IOException to print one line and exit with 1
   */
  int run(PrintStream out, PrintStream err) throws IOException, InterruptedException;
}
