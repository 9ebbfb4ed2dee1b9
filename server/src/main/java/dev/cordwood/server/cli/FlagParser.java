package dev.cordwood.server.cli;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Fills a picocli command from flags in Go's style: {@code -name=value}, {@code --name value}, or a
 * bare {@code -name} for true.
 *
 * <p>Declare each option once, as {@code -name}, with its default as the field's first value. A
 * {@code List} option may be repeated, and splits at commas outside quotes and brackets.
 */
public final class FlagParser {
  private final CommandLine line;

  public FlagParser(Object command) {
    line =
        new CommandLine(command)
            .registerConverter(Duration.class, Converters::duration)
            .registerConverter(Boolean.class, Converters::bool)
            .registerConverter(boolean.class, Converters::bool)
            .setPosixClusteredShortOptionsAllowed(false)
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setAllowOptionsAsOptionParameters(true);
  }

  /**
   * Sets the command's fields.
   *
   * @throws StartException if a flag is unknown or its value is wrong
   */
  public void parse(List<String> arguments) {
    try {
      line.parseArgs(normalize(arguments).toArray(String[]::new));
    } catch (ParameterException e) {
      throw new StartException(String.valueOf(e.getMessage()));
    }
  }

  public String help() {
    return line.getUsageMessage();
  }

  private List<String> normalize(List<String> arguments) {
    List<String> flags = new ArrayList<>();
    List<String> others = new ArrayList<>();
    Deque<String> rest = new ArrayDeque<>(arguments);
    while (!rest.isEmpty()) {
      String argument = rest.remove();
      if (argument.equals("--")) {
        others.addAll(rest);
        break;
      }
      if (!argument.startsWith("-") || argument.equals("-")) {
        others.add(argument);
        continue;
      }
      String[] parts = argument.substring(argument.startsWith("--") ? 1 : 0).split("=", 2);
      OptionSpec option = line.getCommandSpec().optionsMap().get(parts[0]);
      if (option == null) {
        throw new StartException("unknown flag " + parts[0]);
      }
      String value = parts.length == 2 ? parts[1] : isBoolean(option) ? "true" : rest.poll();
      if (value == null) {
        throw new StartException(parts[0] + " needs a value");
      }
      for (String item : option.isMultiValue() ? ArrayItems.split(value) : List.of(value)) {
        flags.add(parts[0] + "=" + item);
      }
    }
    flags.add("--");
    flags.addAll(others);
    return flags;
  }

  private static boolean isBoolean(OptionSpec option) {
    Class<?> type = option.auxiliaryTypes()[0];
    return type == boolean.class || type == Boolean.class;
  }
}
