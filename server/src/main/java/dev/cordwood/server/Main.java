package dev.cordwood.server;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cli.Subcommand;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.importer.ImportCommand;
import dev.cordwood.server.mcp.stdio.McpCommand;
import dev.cordwood.server.runtime.HeapKeeper;
import dev.cordwood.server.runtime.NativeZstd;
import dev.cordwood.server.store.CheckCommand;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The command line: the server, or one of the subcommands. */
public final class Main {
  private static final Map<String, Supplier<Subcommand>> SUBCOMMANDS =
      Map.of("check", CheckCommand::new, "import", ImportCommand::new, "mcp", McpCommand::new);

  private Main() {}

  public static void main(String[] arguments) throws InterruptedException {
    try {
      run(List.of(arguments));
    } catch (StartException e) {
      fail(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      fail(StartException.describe(e));
    }
  }

  private static void run(List<String> arguments) throws IOException, InterruptedException {
    Supplier<Subcommand> named = arguments.isEmpty() ? null : SUBCOMMANDS.get(arguments.getFirst());
    if (has(arguments, "version")) {
      System.out.printf(
          "cordwood %s (compatible with VictoriaLogs %s)%n", Version.number(), Version.COMPATIBLE);
    } else if (has(arguments, "help") || has(arguments, "h")) {
      System.out.print(new FlagParser(named == null ? new ServerFlags() : named.get()).help());
    } else if (named == null && has(arguments, "dryRun")) {
      ServerFlags flags = new ServerFlags();
      new FlagParser(flags).parse(arguments);
      flags.rules.dryRun().forEach(System.out::println);
    } else if (named == null) {
      serve(arguments);
    } else {
      Subcommand command = named.get();
      new FlagParser(command).parse(arguments.subList(1, arguments.size()));
      NativeZstd.load();
      System.exit(command.run(System.out, System.err));
    }
  }

  private static void serve(List<String> arguments) throws IOException {
    // A signal during the start waits for its end.
    CompletableFuture<Optional<Server>> started = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> started.join().ifPresent(Main::stop)));
    Server server = null;
    try {
      server = Server.start(arguments);
      server.announce();
      HeapKeeper.start();
    } finally {
      started.complete(Optional.ofNullable(server));
    }
  }

  private static void stop(Server server) {
    Logger log = System.getLogger(Main.class.getName());
    log.log(Level.INFO, "stopping");
    boolean clean = server.stop();
    log.log(Level.INFO, "stopped");
    // After SIGTERM the JVM would exit with 143, which supervisors take for a failure.
    Runtime.getRuntime().halt(clean ? 0 : 1);
  }

  private static boolean has(List<String> arguments, String flag) {
    return arguments.stream()
        .map(given -> given.split("=", 2))
        .filter(parts -> parts[0].equals("-" + flag) || parts[0].equals("--" + flag))
        .anyMatch(parts -> parts.length == 1 || Converters.isTrue(parts[1]));
  }

  private static void fail(String message) {
    System.err.println("cordwood: " + message);
    System.exit(1);
  }
}
