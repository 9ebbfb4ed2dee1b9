package dev.cordwood.server.select.warmup;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.runtime.ResourceLines;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tour of the language, spelt with the fields and values that some blocks really have. */
final class Exercises {
  private static final Pattern SLOT = Pattern.compile("\\$[a-z]+");
  private static final Pattern WORD = Pattern.compile("\\b[A-Za-z]{4,20}\\b");
  private static final Pattern ID = Pattern.compile("\\b[0-9a-f]{8,64}\\b");
  private static final Pattern KEY = Pattern.compile("\"(\\w{1,40})\":");
  private static final int MOST_FIELDS_OF_A_BLOCK = 64;
  private static final int LONGEST_VALUE = 200;

  /** What can stand in each slot of a form, already quoted. */
  private final Map<String, List<String>> fillers = new HashMap<>();

  private final List<String> forms;
  private final Random random = new Random(1);

  Exercises(List<Block> blocks) throws IOException {
    forms = ResourceLines.read(Exercises.class, "forms.txt");

    for (Block block : blocks) {
      block.fieldNames().stream()
          .limit(MOST_FIELDS_OF_A_BLOCK)
          .forEach(field -> learn(block, field));
    }
  }

  private void learn(Block block, String field) {
    ColumnSummary summary = block.summary(field);
    if (summary == null || field.equals(Fields.TIME) || field.equals(Fields.STREAM_ID)) {
      return;
    }
    String value = block.column(field).string(random.nextInt(block.rows()));
    if (field.equals(Fields.MESSAGE)) {
      WORD.matcher(value).results().limit(3).forEach(word -> offer("$word", word.group()));
      ID.matcher(value).results().limit(1).forEach(id -> offer("$token", id.group()));
      KEY.matcher(value)
          .results()
          .limit(8)
          .forEach(key -> offer("$json", Quoting.quote(key.group(1))));
    } else if (field.equals(Fields.STREAM)) {
      StreamLabels labels = new StreamLabels();
      labels.reset(Slice.of(value));
      if (labels.next()) {
        offer(
            "$stream",
            "{%s=%s}"
                .formatted(
                    Quoting.quote(labels.name().toString()),
                    Quoting.quote(labels.value().toString())));
      }
    } else {
      String kind =
          switch (summary.encoding()) {
            case CONSTANT, DICTIONARY -> "$label";
            case DECIMAL -> "$number";
            case IPV4 -> "$address";
            case HEX -> "$id";
            case TEMPLATE, TEXT, TIME -> "$text";
          };
      offer(kind, Quoting.quote(field));
      if (!value.isEmpty() && value.length() <= LONGEST_VALUE) {
        offer(kind + "is", Quoting.quote(field) + ":=" + Quoting.quote(value));
      }
    }
  }

  private void offer(String slot, String text) {
    fillers.computeIfAbsent(slot, _ -> new ArrayList<>()).add(text);
  }

  /** A route and a query for each form whose slots can be filled, with other choices every time. */
  List<String> nextRound() {
    return forms.stream()
        .filter(
            form ->
                SLOT.matcher(form).results().allMatch(slot -> fillers.containsKey(slot.group())))
        .map(
            form ->
                SLOT.matcher(form).replaceAll(slot -> Matcher.quoteReplacement(pick(slot.group()))))
        .toList();
  }

  private String pick(String slot) {
    List<String> choices = requireNonNull(fillers.get(slot));
    return choices.get(random.nextInt(choices.size()));
  }
}
