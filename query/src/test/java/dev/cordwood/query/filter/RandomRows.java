package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.Rfc3339;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Rows of awkward values, in fields that between them call for every encoding. */
public final class RandomRows {
  /** 2026-01-05T00:00:00Z, a Monday. */
  public static final long START = 1_767_571_200_000_000_000L;

  public static final long HOUR = 3_600_000_000_000L;

  private static final List<String> WORDS =
      List.of(
          "disk",
          "Disk",
          "DISK",
          "disks",
          "full",
          "error",
          "err",
          "face",
          "dead",
          "is",
          "ms",
          "T",
          "ошибка",
          "ОШИБКА",
          "é",
          "\u212a",
          "di\u017fk",
          "D\u0130SK",
          "日本",
          "🚀",
          "a_b",
          "_",
          "'it is'",
          "\"q\"");
  private static final List<String> JOINTS =
      List.of(" ", " ", " ", "", "", ": ", "=", "-", ".", "/", "_", "\n");

  private final Random random;

  private RandomRows(Random random) {
    this.random = random;
  }

  /** Each row has a unique {@code id}, a {@code _time} and a {@code _stream} of app and host. */
  public static List<Map<String, String>> generate(Random random, int count) {
    return new RandomRows(random).rows(count);
  }

  private List<Map<String, String>> rows(int count) {
    Map<String, Supplier<String>> fields = new TreeMap<>();
    fields.put(Fields.MESSAGE, varied(templated()));
    fields.put("note", varied(templated()));
    for (String name : List.of("f.a", "f.b", "f.c", "n", "m", "x")) {
      fields.put(name, varied(anyKind(name.length() == 1)));
    }
    long from = START + random.nextLong(7 * 24) * HOUR;
    long quarters = pick(List.of(2, 20, 200));
    List<Map<String, String>> rows = new ArrayList<>();
    for (int id = 0; id < count; id++) {
      Map<String, String> row = new TreeMap<>();
      fields.forEach((name, values) -> row.put(name, values.get()));
      row.values().removeIf(String::isEmpty);
      row.put("id", "r" + id);
      row.put("app", pick(List.of("cart", "pay", "pay-eu")));
      String host = pick(List.of("", "h1", "h2"));
      if (!host.isEmpty()) {
        row.put("host", host);
      }
      String hostLabel = host.isEmpty() ? "" : ",host=\"" + host + "\"";
      row.put(Fields.STREAM, "{app=\"" + row.get("app") + "\"" + hostLabel + "}");
      long time = from + random.nextLong(quarters) * (HOUR / 4) + random.nextInt(3) - 1;
      row.put(Fields.TIME, Rfc3339.format(time));
      rows.add(row);
    }
    return rows;
  }

  /** The same kind of values, perhaps few distinct ones and perhaps missing from some rows. */
  private Supplier<String> varied(Supplier<String> source) {
    List<String> pool = Stream.generate(source).limit(pick(List.of(0, 0, 0, 1, 4, 40))).toList();
    double missing = pick(List.of(0.0, 0.0, 0.3, 0.9));
    return () -> random.nextDouble() < missing ? "" : pool.isEmpty() ? source.get() : pick(pool);
  }

  private Supplier<String> anyKind(boolean numeric) {
    return switch (numeric ? random.nextInt(6) : random.nextInt(12)) {
      case 0 -> () -> Integer.toString(random.nextInt(300));
      case 1 -> () -> Integer.toString(random.nextInt(200_000) - 100_000);
      case 2 -> () -> Long.toString((1L << 53) - 50 + random.nextInt(100));
      case 3 -> () -> BigDecimal.valueOf(random.nextInt(400) - 100, random.nextInt(3)).toString();
      case 4 -> this::address;
      case 5 -> () -> Rfc3339.format(START + random.nextLong(1000) * 123_000_000L);
      case 6 -> () -> "%016x".formatted(random.nextLong());
      case 7 -> () -> "[\"" + pick(WORDS.subList(0, 20)) + "\"," + random.nextInt(99) + ",null]";
      case 8 -> () -> random.nextBoolean() ? address() : "fd00::" + random.nextInt(99);
      case 9 -> () -> pick(WORDS) + pick(JOINTS) + variable(random.nextInt(10));
      case 10 -> () -> variable(random.nextInt(10));
      default -> templated();
    };
  }

  private Supplier<String> templated() {
    int kinds = pick(List.of(4, 7, 10));
    List<List<Supplier<String>>> templates = new ArrayList<>();
    for (int count = 1 + random.nextInt(8); count > 0; count--) {
      List<Supplier<String>> parts = new ArrayList<>();
      for (int length = 1 + random.nextInt(7); length > 0; length--) {
        String joint = parts.isEmpty() ? "" : pick(JOINTS);
        String word = pick(WORDS);
        int kind = random.nextInt(2 * kinds);
        parts.add(() -> joint + (kind < kinds ? variable(kind) : word));
      }
      templates.add(parts);
    }
    return () -> String.join("", pick(templates).stream().map(Supplier::get).toList());
  }

  private String variable(int kind) {
    return switch (kind) {
      case 0 -> Integer.toString(random.nextInt(100));
      case 1 -> "%05d".formatted(random.nextInt(30_000));
      case 2 -> random.nextInt(500) + "ms";
      case 3 -> address();
      case 4 -> Rfc3339.format(START + random.nextLong(100_000) * 1_000_000_000L);
      case 5 -> "%06x".formatted(random.nextInt(1 << 24));
      case 6 -> "face" + random.nextInt(100);
      case 7 -> "%04X".formatted(random.nextInt(1 << 16));
      case 8 -> random.nextInt(9) + pick(WORDS.subList(0, 9)) + random.nextInt(9);
      default -> Long.toUnsignedString(random.nextLong());
    };
  }

  private String address() {
    return pick(List.of("10.", "10.", "200.")) + random.nextInt(3) + ".1." + random.nextInt(256);
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
