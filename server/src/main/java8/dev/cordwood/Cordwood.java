package dev.cordwood;

import java.lang.reflect.InvocationTargetException;

/** The jar's entry. It alone is compiled for an old Java, to tell the user of one what is wrong. */
public final class Cordwood {
  private static final int NEEDED = 25;

  private Cordwood() {}

  public static void main(String[] arguments) throws Throwable {
    String version = System.getProperty("java.specification.version");
    if (version.startsWith("1.") || Integer.parseInt(version) < NEEDED) {
      System.err.printf("Cordwood needs Java %d or later, but this is Java %s.%n", NEEDED, version);
      System.exit(1);
    }
    try {
      Class.forName("dev.cordwood.server.Main")
          .getMethod("main", String[].class)
          .invoke(null, (Object) arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
