package dev.cordwood.server;

import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cli.Subcommand;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The command line: the server, or one of the subcommands. */
public final class Main {
  private static final Map<String, Supplier<Subcommand>> SUBCOMMANDS = Map.of();

  private Main() {}

  public static void main(String[] arguments) throws InterruptedException {
    List<String> all = List.of(arguments);
    try {
      Supplier<Subcommand> named = all.isEmpty() ? null : SUBCOMMANDS.get(all.getFirst());
      if (named != null) {
        Subcommand command = named.get();
        new FlagParser(command).parse(all.subList(1, all.size()));
        System.exit(command.run(System.out, System.err));
      }
      Server server = Server.start(all);
      Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    } catch (StartException | IOException e) {
      System.err.println("cordwood: " + e.getMessage());
      System.exit(1);
    }
  }
}
