package dev.cordwood.query.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Addresses;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.Rfc3339;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;

/** Stats functions and buckets the plain way: on strings, a row at a time. */
final class NaiveStats {
  private static final ValueOrder ORDER = new ValueOrder();

  static final Comparator<String> BY_VALUE = (a, b) -> ORDER.compare(Slice.of(a), Slice.of(b));

  static final List<String> FUNCTIONS =
      List.of(
          "count",
          "count_empty",
          "count_uniq",
          "count_uniq_hash",
          "sum",
          "avg",
          "stddev",
          "min",
          "max",
          "sum_len",
          "median",
          "uniq_values");

  private NaiveStats() {}

  static String apply(String function, List<String> fields, List<Map<String, String>> rows) {
    List<List<String>> tuples =
        rows.stream()
            .map(row -> fields.stream().map(field -> row.getOrDefault(field, "")).toList())
            .toList();
    List<List<String>> present =
        tuples.stream().filter(tuple -> !String.join("", tuple).isEmpty()).toList();
    List<String> values = tuples.stream().flatMap(List::stream).sorted(BY_VALUE).toList();
    NumberReader reader = new NumberReader();
    List<BigDecimal> numbers = new ArrayList<>();
    for (String value : values) {
      if (reader.readNumber(Slice.of(value))) {
        numbers.add(new BigDecimal(reader.toDouble()));
      }
    }
    BigDecimal sum = numbers.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    return switch (function) {
      case "count" -> "" + present.size();
      case "count_empty" -> "" + (tuples.size() - present.size());
      case "count_uniq", "count_uniq_hash" -> "" + Set.copyOf(present).size();
      case "sum" -> numbers.isEmpty() ? "NaN" : "" + sum.doubleValue();
      case "avg" -> "" + sum.doubleValue() / numbers.size();
      case "stddev" -> numbers.isEmpty() ? "NaN" : "" + stddev(numbers, sum);
      case "min" -> values.isEmpty() ? "" : values.getFirst();
      case "max" -> values.isEmpty() ? "" : values.getLast();
      case "sum_len" -> "" + String.join("", values).getBytes(UTF_8).length;
      case "median" -> values.isEmpty() ? "" : values.get(values.size() / 2);
      case "uniq_values" ->
          values.stream()
              .filter(value -> !value.isEmpty())
              .distinct()
              .map(
                  value -> value.replace("\"", "\\\"").replace("\n", "\\n").replace("'", "\\u0027"))
              .map(value -> '"' + value + '"')
              .collect(Collectors.joining(",", "[", "]"));
      default -> throw new IllegalArgumentException(function);
    };
  }

  private static double stddev(List<BigDecimal> numbers, BigDecimal sum) {
    BigDecimal mean = sum.divide(BigDecimal.valueOf(numbers.size()), MathContext.DECIMAL128);
    BigDecimal squares =
        numbers.stream()
            .map(each -> each.subtract(mean).pow(2))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return Math.sqrt(squares.doubleValue() / numbers.size());
  }

  /** The bucket of a value, for a whole step and offset. */
  static String bucket(String value, long step, long offset) {
    byte[] bytes = value.getBytes(UTF_8);
    LongUnaryOperator floor = number -> Math.floorDiv(number + offset, step) * step - offset;
    long time = Timestamps.parse(bytes, 0, bytes.length);
    long address = Addresses.parseIpv4(bytes, 0, bytes.length);
    long duration = Durations.parse(value);
    if (value.matches("-?(0|[1-9]\\d*)(\\.\\d+)?")) {
      BigDecimal shift = BigDecimal.valueOf(offset);
      BigDecimal size = BigDecimal.valueOf(step);
      return new BigDecimal(value)
          .add(shift)
          .divide(size, 0, RoundingMode.FLOOR)
          .multiply(size)
          .subtract(shift)
          .toPlainString();
    } else if (time != Timestamps.INVALID) {
      return Rfc3339.format(floor.applyAsLong(time));
    } else if (address >= 0) {
      ByteBuilder text = new ByteBuilder();
      Ipv4.append(Math.max(0, floor.applyAsLong(address)), text);
      return text.toString();
    }
    return duration == Durations.INVALID ? value : Durations.format(floor.applyAsLong(duration));
  }
}
