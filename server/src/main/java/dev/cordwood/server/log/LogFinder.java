package dev.cordwood.server.log;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.text.MessageFormat;
import java.time.Instant;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Sends every {@link Logger} of the process to the {@link ServerLog}. */
public final class LogFinder extends System.LoggerFinder {
  private static final String OWN = "dev.cordwood.";

  @Override
  public Logger getLogger(String name, Module module) {
    if (name.startsWith(OWN)) {
      return new Named(name.substring(OWN.length()), Level.INFO);
    }
    // These report a port that cannot be had, which the server says better, and a logger that
    // Helidon does not know.
    boolean noise = name.endsWith(".LoomServer") || name.startsWith("io.helidon.logging.");
    return new Named(name, noise ? Level.OFF : Level.WARNING);
  }

  private record Named(String name, Level least) implements Logger {
    @Override
    public String getName() {
      return name;
    }

    @Override
    public boolean isLoggable(Level level) {
      return level.getSeverity() >= least.getSeverity() && ServerLog.current().accepts(level);
    }

    @Override
    public void log(
        Level level,
        @Nullable ResourceBundle bundle,
        @Nullable String message,
        @Nullable Throwable thrown) {
      if (isLoggable(level)) {
        StringWriter text = new StringWriter().append(message);
        if (thrown != null) {
          thrown.printStackTrace(new PrintWriter(text.append(": ")));
        }
        ServerLog.current().write(Instant.now(), level, name, text.toString().stripTrailing());
      }
    }

    @Override
    public void log(
        Level level,
        @Nullable ResourceBundle bundle,
        @Nullable String format,
        Object @Nullable ... values) {
      if (isLoggable(level)) {
        boolean plain = format == null || values == null || values.length == 0;
        log(level, bundle, plain ? format : MessageFormat.format(format, values), (Throwable) null);
      }
    }
  }
}
