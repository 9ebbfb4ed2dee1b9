package dev.cordwood.server.http;

import java.util.ArrayList;
import java.util.List;

/** Something that happens at most once. An action that is added afterwards runs at once. */
final class Signal {
  private final List<Runnable> actions = new ArrayList<>();
  private boolean fired;

  void add(Runnable action) {
    synchronized (this) {
      if (!fired) {
        actions.add(action);
        return;
      }
    }
    action.run();
  }

  synchronized boolean hasFired() {
    return fired;
  }

  void fire() {
    synchronized (this) {
      if (fired) {
        return;
      }
      fired = true;
    }
    actions.forEach(Runnable::run);
  }
}
