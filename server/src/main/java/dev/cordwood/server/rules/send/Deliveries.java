package dev.cordwood.server.rules.send;

import dev.cordwood.query.logql.metric.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Which alerts have fired in this process without any Alertmanager taking them. All notifiers share
 * it, since a cluster of Alertmanagers needs to hear of an alert only once.
 */
public final class Deliveries {
  private record Firing(Labels labels, long firedAt) {
    Firing(Notice notice) {
      this(notice.alert().labels(), notice.alert().firedAt());
    }
  }

  private final Map<Firing, Boolean> owed = new HashMap<>();

  /** Asks for the notices under its lock, so that an older list never follows a newer one. */
  public synchronized List<Notice> follow(Supplier<List<Notice>> source) {
    List<Notice> notices = source.get();
    owed.keySet().retainAll(notices.stream().map(Firing::new).collect(Collectors.toSet()));
    for (Notice notice : notices) {
      if (!notice.alert().isResolved()) {
        owed.putIfAbsent(new Firing(notice), true);
      }
    }
    return notices;
  }

  synchronized void taken(List<Notice> notices) {
    notices.forEach(notice -> owed.replace(new Firing(notice), false));
  }

  synchronized boolean isOwed(Notice notice) {
    return owed.getOrDefault(new Firing(notice), false);
  }
}
