package dev.cordwood.server.store;

import dev.cordwood.server.cli.Subcommand;
import dev.cordwood.storage.FolderCheck;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Verifies a data folder, and repairs it on request. */
@Command(
    name = "cordwood check",
    description = {
      "Reads every byte of a data folder that no server is using.",
      "Exits with 0 if it is sound or was repaired, and with 2 if it is damaged."
    })
public final class CheckCommand implements Subcommand {
  @Option(names = "-storageDataPath", description = "The data folder.")
  Path path = Path.of(StorageFlags.DEFAULT_PATH);

  @Option(
      names = "-repair",
      description =
          "Save every intact block, give up the rest, and keep the damaged files in set-aside.")
  boolean repair;

  @Override
  public int run(PrintStream out, PrintStream err) throws IOException {
    FolderCheck check = repair ? FolderCheck.repair(path) : FolderCheck.verify(path);
    for (FolderCheck.Finding finding : check.findings()) {
      out.println(finding.file() + ": " + finding.flaw());
      if (finding.lost().isEmpty()) {
        out.println("  no rows are lost");
      }
      finding.lost().forEach(lost -> out.println("  lost: " + lost));
    }
    int damaged = check.findings().size();
    if (damaged == 0) {
      out.printf(
          "%s is sound: %s in %s.%n",
          path, count(check.intactRows(), "row"), count(check.parts(), "part"));
    } else if (repair) {
      out.printf(
          "Repaired %s, and saved %s.%n",
          count(damaged, "damaged file"), count(check.intactRows(), "row"));
    } else {
      out.printf(
          "Found %s and %s. Run this again with -repair to save what is intact.%n",
          count(damaged, "damaged file"), count(check.intactRows(), "intact row"));
    }
    return (damaged == 0 || repair) ? 0 : 2;
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
