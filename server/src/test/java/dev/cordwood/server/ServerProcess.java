package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server in a child process, on a free port and a temporary folder, for tests that kill it. */
public final class ServerProcess extends TestClient implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("listening on https?://\\S+:(\\d+)");

  private final TestFolder folder = TestFolder.create();
  private final Path log = folder.path().resolve("server.log");
  private final List<String> javaOptions;
  private final String[] flags;
  private Process process;
  private volatile int port;

  private ServerProcess(List<String> javaOptions, String... flags) {
    this.javaOptions = javaOptions;
    this.flags = flags.clone();
  }

  public static ServerProcess start(String... flags) throws IOException {
    return start(List.of(), flags);
  }

  public static ServerProcess start(List<String> javaOptions, String... flags) throws IOException {
    ServerProcess started = new ServerProcess(javaOptions, flags);
    started.restart();
    return started;
  }

  /** The command line of {@code cordwood ARGUMENTS} on the tests' class path. */
  public static ProcessBuilder command(List<String> javaOptions, List<String> arguments) {
    return java(javaOptions, "dev.cordwood.Cordwood", arguments);
  }

  public static ProcessBuilder java(
      List<String> javaOptions, String mainClass, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-XX:TieredStopAtLevel=1"));

    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    command.addAll(arguments);
    return new ProcessBuilder(command);
  }

  /** Starts again on the same folder, after a kill if it still runs. The port changes. */
  public void restart() throws IOException {
    kill();
    process =
        command(javaOptions, folder.flags(flags))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await("the server listens", () -> !process.isAlive() || LISTENING.matcher(log()).find());
    Matcher listening = LISTENING.matcher(log());
    if (!listening.find()) {
      throw new AssertionError("the server did not start:\n" + log());
    }
    port = Integer.parseInt(listening.group(1));
  }

  /** Sends SIGKILL and waits for the end. */
  public void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  /** Sends SIGTERM and returns at once. */
  public void terminate() {
    process.destroy();
  }

  public int awaitExit() {
    await("the server exits", () -> !process.isAlive());
    return process.exitValue();
  }

  /** What the process has printed since its last start. */
  public String log() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public int port() {
    return port;
  }

  public long pid() {
    return process.pid();
  }

  public Path dataPath() {
    return folder.data();
  }

  @Override
  public void close() {
    kill();
    folder.close();
  }
}
