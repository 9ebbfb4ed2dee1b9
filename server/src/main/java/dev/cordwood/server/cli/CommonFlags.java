package dev.cordwood.server.cli;

import java.util.List;
import picocli.CommandLine.Option;

/** The flags about flags. A command that has them gets them obeyed by {@link FlagParser}. */
public final class CommonFlags {
  static final String FROM_ENVIRONMENT = "-envflag.enable";
  static final String PREFIX = "-envflag.prefix";
  static final String SECRETS = "-secret.flags";

  @Option(
      names = FROM_ENVIRONMENT,
      description =
          "Read the flags that are not on the command line from environment variables, whose"
              + " names have _ for each dot.")
  boolean fromEnvironment;

  @Option(names = PREFIX, description = "What the names of those variables start with.")
  String prefix = "";

  @Option(names = SECRETS, description = "More flags whose values /flags and /metrics must hide.")
  List<String> secrets = List.of();
}
