package dev.cordwood.server.delete;

import picocli.CommandLine.Option;

/** Whether logs can be deleted. */
public final class DeleteFlags {
  @Option(
      names = "-delete.enable",
      description = "Turns on /delete/*, which deletes logs for good.")
  boolean enabled;
}
