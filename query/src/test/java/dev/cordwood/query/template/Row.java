package dev.cordwood.query.template;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A log row that counts how often all its labels are asked for. */
final class Row implements Template.Data {
  private final SortedMap<String, String> labels =
      new TreeMap<>(
          Map.of(
              "word", "Timber", "n", "17", "doc", "{\"k\":\"v\",\"ids\":[4,6,1e6],\"none\":null}"));
  int wholeReads;

  static String render(String template) {
    return Template.parse(template, Functions.LOGQL).render(new Row());
  }

  @Override
  public String label(String name) {
    return labels.getOrDefault(name, "");
  }

  @Override
  public SortedMap<String, String> labels() {
    wholeReads++;
    return labels;
  }

  @Override
  public String line() {
    return "a\nb";
  }

  @Override
  public long timestamp() {
    return 1_767_612_301_250_000_000L;
  }
}
