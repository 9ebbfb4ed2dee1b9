package dev.cordwood.storage.write;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The furthest mark of each source. Any thread may read them. */
final class Marks {
  private final Map<String, Mark> bySource = new ConcurrentHashMap<>();

  void advance(List<Mark> marks) {
    for (Mark mark : marks) {
      bySource.merge(mark.source(), mark, Mark::max);
    }
  }

  /** Whether it has marks, and all of them have been reached. */
  boolean isRepeat(Delivery delivery) {
    for (Mark mark : delivery.marks()) {
      Mark reached = bySource.get(mark.source());
      if (reached == null || reached.position() < mark.position()) {
        return false;
      }
    }
    return !delivery.marks().isEmpty();
  }

  void forgetExpired(long now) {
    bySource.values().removeIf(mark -> mark.expires() < now);
  }

  List<Mark> all() {
    return bySource.values().stream().sorted(Comparator.comparing(Mark::source)).toList();
  }
}
