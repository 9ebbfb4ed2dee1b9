package dev.cordwood.query.sort;

import org.jspecify.annotations.Nullable;

/** Counts each entry's place in its partition, from 1. */
final class Places implements Entries {
  private final Entries entries;
  private byte @Nullable [] last;
  private long place;

  Places(Entries entries) {
    this.entries = entries;
  }

  @Override
  public byte @Nullable [] next() {
    byte[] entry = entries.next();
    place = entry != null && last != null && Entry.samePartition(entry, last) ? place + 1 : 1;
    last = entry;
    return entry;
  }

  long place() {
    return place;
  }
}
