package dev.cordwood.storage;

import java.time.Duration;

final class TestOptions {
  static final StorageOptions FOREVER =
      StorageOptions.defaults().withRetention(Duration.ofDays(365_000));

  private TestOptions() {}
}
