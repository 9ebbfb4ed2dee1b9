package dev.cordwood.query.tree;

import org.jspecify.annotations.Nullable;

/** A field in {@code stats by (...)}, whose values are rounded down if it has a bucket. */
public record GroupKey(String field, @Nullable Bucket bucket) {
  public static GroupKey of(String field) {
    return new GroupKey(field, null);
  }
}
