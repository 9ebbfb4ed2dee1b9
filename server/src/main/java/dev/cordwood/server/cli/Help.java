package dev.cordwood.server.cli;

import dev.cordwood.query.value.Durations;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The text of {@code -help}. Each flag has its own line, since the names are long. */
final class Help {
  private static final Pattern LINE = Pattern.compile("(\\S.{0,90}|\\S+)(?:\\s+|$)");

  private Help() {}

  static String of(CommandSpec command) {
    StringBuilder text = new StringBuilder("Usage: " + command.name() + " [flags]");
    for (PositionalParamSpec operand : command.positionalParameters()) {
      text.append(' ').append(operand.paramLabel()).append(operand.isMultiValue() ? "..." : "");
    }
    text.append("\n\n");
    for (String paragraph : command.usageMessage().description()) {
      text.append(paragraph).append('\n');
    }
    for (PositionalParamSpec operand : command.positionalParameters()) {
      text.append("\n  ").append(operand.paramLabel());
      describe(String.join(" ", operand.description()), text);
    }
    Map<String, OptionSpec> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    options.putAll(command.optionsMap());
    options.forEach(
        (name, option) -> {
          text.append("\n  ").append(name).append(kindOf(option));
          String initial = defaultOf(option);
          boolean obvious = Set.of("", "0", "false").contains(initial);
          describe(
              String.join(" ", option.description()) + (obvious ? "" : " Default: " + initial),
              text);
        });
    return text.append('\n').toString();
  }

  static boolean isBoolean(OptionSpec option) {
    Class<?> type = option.auxiliaryTypes()[0];
    return type == boolean.class || type == Boolean.class;
  }

  static String defaultOf(OptionSpec option) {
    return spell(option.initialValue());
  }

  private static String spell(@Nullable Object value) {
    return switch (value) {
      case null -> "";
      case Duration time when time.isPositive() && time.equals(Duration.ofDays(time.toDays())) ->
          time.toDays() + "d";
      case Duration time -> Durations.format(time.toNanos());
      case Double number -> number.toString().replaceFirst("\\.0$", "");
      case List<?> items -> items.stream().map(Help::spell).collect(Collectors.joining(","));
      default -> value.toString();
    };
  }

  private static String kindOf(OptionSpec option) {
    Class<?> type = option.type();
    if (option.isMultiValue()) {
      return "=LIST";
    }
    if (Arrays.stream(option.converters()).anyMatch(Converters.Size.class::isInstance)) {
      return "=SIZE";
    }
    if (type == Duration.class || type == Path.class || type == Secret.class) {
      return "=" + type.getSimpleName().toUpperCase(Locale.ROOT);
    }
    return isBoolean(option) ? "" : type.isPrimitive() ? "=NUMBER" : "=TEXT";
  }

  private static void describe(String description, StringBuilder text) {
    LINE.matcher(description)
        .results()
        .forEach(line -> text.append("\n      ").append(line.group(1)));
  }
}
