package dev.cordwood.storage.catalog;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The parts of one manifest, held together so that a snapshot costs the same however many they are.
 */
final class PartSet {
  private final List<LivePart> parts;
  private final AtomicInteger holders = new AtomicInteger(1);

  PartSet(List<LivePart> parts) {
    this.parts = List.copyOf(parts);
    parts.forEach(LivePart::hold);
  }

  List<LivePart> parts() {
    return parts;
  }

  PartSet hold() {
    holders.incrementAndGet();
    return this;
  }

  void release() {
    if (holders.decrementAndGet() == 0) {
      parts.forEach(LivePart::release);
    }
  }
}
