package dev.cordwood.server.cli;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.parse.Suggestions;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.block.Tenant;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Fills a picocli command from flags in Go's style: {@code -name=value}, {@code --name value}, or a
 * bare {@code -name} for true. {@code %{NAME}} in a value stands for an environment variable.
 *
 * <p>Declare each option once, as {@code -name}, with its default as the field's first value. A
 * {@code List} option may be repeated, and splits at commas outside quotes and brackets.
 */
public final class FlagParser {
  private static final Pattern VARIABLE = Pattern.compile("%\\{([A-Za-z_][\\w.-]*)}");

  private final CommandLine line;
  private final Map<String, OptionSpec> options;
  private final Map<String, String> environment;
  private final Map<String, List<String>> given = new LinkedHashMap<>();
  private final List<String> operands = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /**
   * A flag as it may be shown.
   *
   * @param name without its dash
   * @param value as it was given, or else the default, or "secret"
   */
  public record Setting(String name, String value, boolean given) {}

  public FlagParser(Object command) {
    this(command, System.getenv());
  }

  FlagParser(Object command, Map<String, String> environment) {
    this.environment = environment;
    line =
        new CommandLine(command)
            .registerConverter(Duration.class, Converters::duration)
            .registerConverter(Boolean.class, Converters::bool)
            .registerConverter(boolean.class, Converters::bool)
            .registerConverter(Secret.class, Secret::of)
            .registerConverter(Tenant.class, Converters::tenant)
            .setPosixClusteredShortOptionsAllowed(false)
            .setExpandAtFiles(false)
            .setInterpolateVariables(false)
            .setOverwrittenOptionsAllowed(true)
            .setAllowOptionsAsOptionParameters(true);
    options = new TreeMap<>(line.getCommandSpec().optionsMap());
  }

  /**
   * Sets the command's fields. A parser does this once.
   *
   * @throws StartException if a flag is unknown or its value is wrong
   */
  public void parse(List<String> arguments) {
    read(new ArrayDeque<>(arguments));
    readEnvironment();
    if (!operands.isEmpty() && line.getCommandSpec().positionalParameters().isEmpty()) {
      throw new StartException(
          "%s is no command and no flag; write flags as -name=value, and see -help"
              .formatted(Quoting.quote(operands.getFirst())));
    }
    List<String> plain = new ArrayList<>();
    given.forEach((name, values) -> values.forEach(value -> plain.add(name + "=" + value)));
    plain.add("--");
    plain.addAll(operands);
    try {
      line.parseArgs(plain.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new StartException(
          String.valueOf(e.getMessage())
              .replaceFirst("^Invalid value for option '([^']*)'( \\(<\\w+>\\))?", "$1"));
    }
  }

  /** One line for each flag that was accepted but has no effect. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Every flag of the command, by name. */
  public List<Setting> settings() {
    List<String> hidden = given.getOrDefault(CommonFlags.SECRETS, List.of());
    List<Setting> settings = new ArrayList<>();
    options.forEach(
        (dashed, option) -> {
          String name = dashed.substring(1);
          List<String> values = given.get(dashed);
          String value;
          if (values == null) {
            value = Help.defaultOf(option);
          } else if (option.auxiliaryTypes()[0] == Secret.class
              || hidden.stream().anyMatch(name::equalsIgnoreCase)) {
            value = "secret";
          } else {
            value = option.isMultiValue() ? String.join(",", values) : values.getLast();
          }
          settings.add(new Setting(name, value, values != null));
        });
    return settings;
  }

  public String help() {
    return Help.of(line.getCommandSpec());
  }

  private void read(Deque<String> rest) {
    while (!rest.isEmpty()) {
      String argument = rest.remove();
      if (argument.equals("--")) {
        operands.addAll(rest);
        return;
      }
      if (!argument.startsWith("-") || argument.equals("-")) {
        operands.add(argument);
        continue;
      }
      String[] parts = argument.substring(argument.startsWith("--") ? 1 : 0).split("=", 2);
      boolean bare = mayStandBare(parts[0]);
      String value = parts.length == 2 ? parts[1] : bare ? "true" : rest.poll();
      if (value == null) {
        throw new StartException(parts[0] + " needs a value");
      }
      set(parts[0], value);
    }
  }

  private void readEnvironment() {
    if (!Converters.isTrue(last(CommonFlags.FROM_ENVIRONMENT))) {
      return;
    }
    String prefix = last(CommonFlags.PREFIX);
    for (String name :
        Stream.concat(options.keySet().stream(), peerFlags().keySet().stream()).toList()) {
      String value = environment.get(prefix + name.substring(1).replace('.', '_'));
      if (value != null && !given.containsKey(name)) {
        set(name, value);
      }
    }
  }

  private String last(String name) {
    List<String> values = given.getOrDefault(name, List.of());
    return values.isEmpty() ? "" : values.getLast();
  }

  private boolean mayStandBare(String name) {
    OptionSpec option = options.get(name);
    if (option != null) {
      return Help.isBoolean(option);
    }
    PeerFlag foreign = peerFlags().get(name);
    if (foreign != null) {
      return foreign.bare();
    }
    throw new StartException("unknown flag " + name + "; " + hint(name));
  }

  private void set(String name, String text) {
    OptionSpec option = options.get(name);
    if (option == null) {
      PeerFlag foreign = requireNonNull(peerFlags().get(name));
      if (foreign.refused() && !text.isEmpty()) {
        throw new StartException(name + " is not supported: " + foreign.reason());
      }
      warnings.add(name + " has no effect: " + foreign.reason());
      return;
    }
    String value = VARIABLE.matcher(text).replaceAll(found -> variable(name, found.group(1)));
    List<String> values = given.computeIfAbsent(name, _ -> new ArrayList<>());
    if (!option.isMultiValue()) {
      values.add(value);
    } else if (!value.isEmpty()) {
      values.addAll(ArrayItems.split(value));
    }
  }

  private String variable(String flag, String name) {
    String value = environment.get(name);
    if (value == null) {
      throw new StartException(flag + " names an environment variable that is not set");
    }
    return Matcher.quoteReplacement(value);
  }

  /** Only the server stands in for VictoriaLogs. */
  private Map<String, PeerFlag> peerFlags() {
    return options.containsKey(CommonFlags.FROM_ENVIRONMENT) ? PeerFlag.all() : Map.of();
  }

  private String hint(String name) {
    Map<String, String> byLetters = new TreeMap<>();
    options.keySet().forEach(known -> byLetters.put(letters(known), known));
    String wanted = letters(name);
    String nearest = Suggestions.nearest(wanted, byLetters.keySet());
    if (nearest == null && wanted.length() > 3) {
      nearest =
          byLetters.keySet().stream()
              .filter(known -> known.contains(wanted))
              .min(Comparator.comparingInt(String::length))
              .orElse(null);
    }
    return nearest == null
        ? "-help lists the flags"
        : "did you mean " + byLetters.get(nearest) + "?";
  }

  private static String letters(String name) {
    return name.replaceAll("[-._]", "").toLowerCase(Locale.ROOT);
  }
}
