package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the wanted fields that a syntax finds: those that are listed, then others as they come.
 */
final class NamedFields implements FieldFinder {
  private static final int UNWANTED = -1;
  private static final int BYTES_PER_KEY = 32;
  private static final long EMPTY_KEY = 1;

  private final Unpack.Syntax syntax;
  private final Unpack.Options options;
  private final List<FieldPattern> needed;
  private final Allowance allowance;
  private final FieldList.Visitor visitor = this::visit;
  private final BytesTable keys = new BytesTable();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final int listed;

  /** A bit for the {@link #outline} of each key that may be wanted, which rules most others out. */
  private final long outlines;

  private final boolean digitsInKeys;
  private int[] fieldOfKey = new int[16];

  /**
   * The key that came after each key last time. Rows mostly repeat an order, which saves hashing.
   */
  private int[] followers = new int[16];

  private int lastKey;
  private Sink sink = (_, _, _, _) -> {};

  NamedFields(
      Unpack.Syntax syntax,
      Unpack.Options options,
      List<FieldPattern> needed,
      Allowance allowance) {
    this.syntax = syntax;
    this.options = options;
    this.needed = needed;
    this.allowance = allowance;
    options.fields().stream().filter(each -> !each.prefix()).forEach(each -> number(each.name()));
    this.listed = names.size();

    List<byte[]> wanted = wantedKeys();
    this.outlines =
        wanted == null
            ? -1
            : wanted.stream()
                .mapToLong(key -> outline(key, 0, key.length))
                .reduce(EMPTY_KEY, (a, b) -> a | b);
    this.digitsInKeys =
        wanted == null
            || wanted.stream()
                .anyMatch(key -> Templates.nextDigit(key, 0, key.length) < key.length);
  }

  /** All keys that may be wanted, or null if there is no end to them. */
  private @Nullable List<byte[]> wantedKeys() {
    boolean allListed = options.fields().stream().noneMatch(FieldPattern::prefix);
    if (!allListed && needed.stream().anyMatch(FieldPattern::prefix)) {
      return null;
    }
    String prefix = options.resultPrefix();
    return (allListed ? names.stream() : needed.stream().map(FieldPattern::name))
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()).getBytes(UTF_8))
        .toList();
  }

  private static long outline(byte[] key, int from, int to) {
    return from == to ? EMPTY_KEY : 1L << (key[from] + 7 * (to - from));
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
    return syntax.worksOnTemplate(template, digitsInKeys);
  }

  private void visit(byte[] name, int nameFrom, int nameTo, byte[] value, int from, int to) {
    if ((outline(name, nameFrom, nameTo) & outlines) == 0) {
      return;
    }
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
    if (!FieldPattern.anyMatches(options.fields(), key) || !FieldPattern.anyMatches(needed, name)) {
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
