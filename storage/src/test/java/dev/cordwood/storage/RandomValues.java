package dev.cordwood.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;

/** Columns that reach every encoding and its near misses. Values have a char for each byte. */
public final class RandomValues {
  private static final List<String> NEAR_MISSES =
      List.of(
          "-",
          "-0",
          "-0.0",
          "+1",
          "007",
          "1.",
          ".5",
          "1e5",
          "1.2.3",
          "00.5",
          "9223372036854775807",
          "9223372036854775808",
          "-9223372036854775808",
          "99999999999999999999",
          "0.0000000000000000001",
          "01.2.3.4",
          "1.2.3.256",
          "1.2.3.4.",
          "2026-02-30T00:00:00Z",
          "2026-01-05T10:00:00.Z",
          "2026-01-05t10:00:00z",
          "2026-01-05T10:00:60Z",
          "9999-01-01T00:00:00Z",
          "DEADBEEF1",
          "abcdefab",
          "0",
          " ");

  private static final List<String> PIECES =
      List.of(
          "error", "Error", "read", "user", "x", "u", "ms", "T", "Z", "face", "é", "Ünï", "привет",
          "世界", "\u212a", "İ", "ß", " ", " ", " ", "=", "-", "_", ".", ":", "/", "\n", "\0", "—",
          "0", "1", "2");

  private final Random random;

  public RandomValues(Random random) {
    this.random = random;
  }

  /** A source of values that are alike, as those of one field are. Some may be empty. */
  public Supplier<String> column() {
    Supplier<String> base = kind();
    if (random.nextInt(3) == 0) {
      List<String> pool = new ArrayList<>();
      for (int left = 1 + random.nextInt(random.nextBoolean() ? 4 : 400); left > 0; left--) {
        pool.add(base.get());
      }
      return flawed(() -> pick(pool));
    }
    return flawed(base);
  }

  private Supplier<String> flawed(Supplier<String> values) {
    double empty = pick(List.of(0.0, 0.0, 0.1, 0.6, 0.99));
    double odd = pick(List.of(0.0, 0.0, 0.0, 0.01));
    double repeat = pick(List.of(0.0, 0.0, 0.95));
    String[] last = {values.get()};
    return () -> {
      if (random.nextDouble() >= repeat) {
        last[0] =
            random.nextDouble() < empty
                ? ""
                : random.nextDouble() < odd ? pick(NEAR_MISSES) : values.get();
      }
      return last[0];
    };
  }

  private Supplier<String> kind() {
    int shift = random.nextInt(64);
    int digits = 1 + random.nextInt(40);
    long[] counter = {random.nextLong() >> shift};
    List<Supplier<String>> parts = List.of(this::text, this::number, this::text, () -> hex(digits));
    String prefix = text();
    return pick(
        List.of(
            () -> Long.toString(random.nextLong() >> shift),
            () -> Long.toString(counter[0] += random.nextInt(1000) - 100),
            () -> (random.nextBoolean() ? "-" : "") + random.nextInt(1000) + "." + number(),
            () -> random.nextInt(256) + ".0." + random.nextInt(256) + "." + random.nextInt(256),
            () ->
                Instant.EPOCH
                    .plusNanos((random.nextLong() >> 1) / 1000 * pick(List.of(1L, 1000L)))
                    .toString(),
            () -> hex(digits),
            () -> hex(8 + random.nextInt(5)),
            () -> new UUID(random.nextLong(), random.nextLong()).toString(),
            () -> pick(NEAR_MISSES),
            () ->
                prefix + number() + " took " + number() + "ms id=" + hex(12) + " pod x" + number()
                    + "k9",
            () -> pick(parts).get() + pick(parts).get() + pick(parts).get(),
            this::text,
            this::anyBytes));
  }

  private String number() {
    String digits = Long.toString(random.nextLong() >>> (1 + random.nextInt(63)));
    return random.nextInt(10) == 0 ? "0".repeat(1 + random.nextInt(3)) + digits : digits;
  }

  private String hex(int digits) {
    byte[] bytes = new byte[digits];
    random.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes).substring(0, digits);
  }

  /** Valid UTF-8 with words, numbers and separators in any order. */
  public String text() {
    StringBuilder text = new StringBuilder();
    for (int left = 1 + random.nextInt(10); left > 0; left--) {
      text.append(
          random.nextInt(5) == 0 ? number() : random.nextInt(20) == 0 ? "05T10" : pick(PIECES));
    }
    return new String(text.toString().getBytes(UTF_8), ISO_8859_1);
  }

  private String anyBytes() {
    byte[] bytes = new byte[random.nextInt(30)];
    random.nextBytes(bytes);
    return new String(bytes, ISO_8859_1);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
