package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A request's named values, in the order that they came. */
public final class Arguments {
  private final Map<String, List<String>> values = new LinkedHashMap<>();

  Arguments() {}

  /** The first value with this name, or the empty string. */
  public String get(String name) {
    List<String> all = all(name);
    return all.isEmpty() ? "" : all.getFirst();
  }

  public List<String> all(String name) {
    return Collections.unmodifiableList(values.getOrDefault(name, List.of()));
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  /** A copy in which {@code name} has only this value. */
  public Arguments with(String name, String value) {
    Arguments copy = new Arguments();
    copy.values.putAll(values);
    copy.values.put(name, List.of(value));
    return copy;
  }

  /** It comes after those that are there, which so win over it. */
  public void add(String name, String value) {
    values.computeIfAbsent(name, _ -> new ArrayList<>(1)).add(value);
  }

  /** Adds the pairs of {@code a=1&b=2}. A {@code %} that starts no escape stands for itself. */
  Arguments addEncoded(byte[] text) {
    for (int from = 0; from < text.length; ) {
      int end = find(text, '&', from, text.length);
      if (end > from) {
        int equals = find(text, '=', from, end);
        add(decode(text, from, equals), decode(text, Math.min(equals + 1, end), end));
      }
      from = end + 1;
    }
    return this;
  }

  private static int find(byte[] text, char wanted, int from, int to) {
    int at = from;
    while (at < to && text[at] != wanted) {
      at++;
    }
    return at;
  }

  private static String decode(byte[] text, int from, int to) {
    byte[] decoded = new byte[to - from];
    int length = 0;
    int at = from;
    while (at < to) {
      byte next = text[at++];
      if (next == '+') {
        next = ' ';
      } else if (next == '%'
          && at + 1 < to
          && HexFormat.isHexDigit(text[at])
          && HexFormat.isHexDigit(text[at + 1])) {
        next =
            (byte) (HexFormat.fromHexDigit(text[at]) * 16 + HexFormat.fromHexDigit(text[at + 1]));
        at += 2;
      }
      decoded[length++] = next;
    }
    return new String(decoded, 0, length, UTF_8);
  }
}
