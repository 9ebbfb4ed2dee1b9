package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TemplateColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Numbers the wanted fields that a syntax finds: those that are listed, then others as they come.
 */
final class NamedFields implements FieldFinder {
  private static final int UNWANTED = -1;
  private static final int BYTES_PER_KEY = 32;

  private final Unpack.Syntax syntax;
  private final Unpack.Options options;
  private final Predicate<String> needed;
  private final Allowance allowance;
  private final FieldList.Visitor visitor = this::visit;
  private final BytesTable keys = new BytesTable();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final int listed;
  private int[] fieldOfKey = new int[16];

  /**
   * The key that came after each key last time. Rows mostly repeat an order, which saves hashing.
   */
  private int[] followers = new int[16];

  private int lastKey;
  private Sink sink = (_, _, _, _) -> {};

  NamedFields(
      Unpack.Syntax syntax, Unpack.Options options, Predicate<String> needed, Allowance allowance) {
    this.syntax = syntax;
    this.options = options;
    this.needed = needed;
    this.allowance = allowance;
    options.fields().stream().filter(each -> !each.prefix()).forEach(each -> number(each.name()));
    this.listed = names.size();
  }

  int size() {
    return names.size();
  }

  String name(int field) {
    return names.get(field);
  }

  boolean isListed(int field) {
    return field < listed;
  }

  @Override
  public void find(Slice text, Sink newSink) {
    sink = newSink;
    syntax.parse(text, visitor);
  }

  @Override
  public boolean worksOnTemplate(Slice template, TemplateColumn column) {
    return syntax.worksOnTemplate(template);
  }

  private void visit(byte[] name, int nameFrom, int nameTo, byte[] value, int from, int to) {
    int key = followers[lastKey];
    if (key >= keys.size() || !keys.holds(key, name, nameFrom, nameTo)) {
      key = lookUp(name, nameFrom, nameTo);
      followers[lastKey] = key;
    }
    lastKey = key;
    if (fieldOfKey[key] != UNWANTED) {
      sink.found(fieldOfKey[key], value, from, to);
    }
  }

  private int lookUp(byte[] name, int from, int to) {
    int known = keys.size();
    int key = keys.add(name, from, to);
    if (key == known) {
      if (key == fieldOfKey.length) {
        fieldOfKey = Arrays.copyOf(fieldOfKey, 2 * key);
        followers = Arrays.copyOf(followers, 2 * key);
      }
      allowance.keep(BYTES_PER_KEY + 3L * (to - from) + options.resultPrefix().length());
      fieldOfKey[key] =
          number(from == to ? Fields.MESSAGE : new String(name, from, to - from, UTF_8));
    }
    return key;
  }

  private int number(String key) {
    String name = options.resultPrefix() + key;
    if (!FieldPattern.anyMatches(options.fields(), key) || !needed.test(name)) {
      return UNWANTED;
    }
    return numbers.computeIfAbsent(
        name,
        _ -> {
          names.add(name);
          return names.size() - 1;
        });
  }
}
