package dev.cordwood.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The version of this build. */
public final class Version {
  /** The release of VictoriaLogs whose routes, flags and language Cordwood follows. */
  public static final String COMPATIBLE = "1.50.0";

  private Version() {}

  public static String number() {
    try (InputStream in = requireNonNull(Version.class.getResourceAsStream("build.properties"))) {
      Properties build = new Properties();
      build.load(in);
      return requireNonNull(build.getProperty("version"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
