package dev.cordwood.storage.part;

import java.lang.ref.SoftReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Metadata that is read at first need, and again if the heap had to drop it. */
final class Cached<T> {
  private volatile @Nullable SoftReference<T> reference;

  /** Threads that race may each load it; the copies are equal. */
  T get(Supplier<T> loader) {
    SoftReference<T> known = reference;
    T value = known == null ? null : known.get();
    if (value == null) {
      value = loader.get();
      reference = new SoftReference<>(value);
    }
    return value;
  }
}
