package dev.cordwood.server.rules;

import java.lang.System.Logger.Level;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * SIGHUP. Java's only way to it is sun.misc.Signal, whose name draws a warning from the compiler.
 */
final class Hangups {
  private Hangups() {}

  /** Runs the action on each signal, in place of ending the process, until the result is closed. */
  static AutoCloseable handle(Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Method install = signal.getMethod("handle", signal, handler);
      Object hangup = signal.getConstructor(String.class).newInstance("HUP");
      Object own =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.dropArguments(
                  MethodHandles.publicLookup()
                      .unreflect(Runnable.class.getMethod("run"))
                      .bindTo(action),
                  0,
                  signal));
      Object before = install.invoke(null, hangup, own);
      if (handler.getField("SIG_IGN").get(null).equals(before)) {
        warn("this process was started to ignore it, as by nohup");
      }
      return () -> install.invoke(null, hangup, before);
    } catch (ReflectiveOperationException _) {
      warn("this system or this Java does not have it");
      return () -> {};
    }
  }

  private static void warn(String reason) {
    System.getLogger(Hangups.class.getName())
        .log(Level.WARNING, "SIGHUP cannot reload the rules, since " + reason + "; use /-/reload");
  }
}
