package dev.cordwood.server.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import dev.cordwood.server.TestClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One of Prometheus's servers on loopback, whose port is known before it starts. */
final class Daemon extends TestClient implements AutoCloseable {
  private final String program;
  private final Path folder;
  private final int port;
  private Process process;

  Daemon(String program, Path parent, int firstPort) throws IOException {
    Program.require(program);
    this.program = program;
    folder = Files.createDirectory(parent.resolve(program));
    port = freePort(firstPort);
  }

  /** Below the ports of outgoing connections, one of which could take it meanwhile. */
  private static int freePort(int first) throws IOException {
    for (int port : ThreadLocalRandom.current().ints(20, first, first + 50).toArray()) {
      try (ServerSocket _ = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return port;
      } catch (java.net.BindException _) {
        // Another is tried.
      }
    }
    throw new IOException("no free port from " + first);
  }

  void start(String configuration, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("config.yml"), configuration);
    List<String> command =
        new ArrayList<>(
            List.of(program, "--config.file=" + file, "--web.listen-address=127.0.0.1:" + port));
    command.addAll(List.of(flags));
    Path log = folder.resolve("log");
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await(program + " is ready", () -> !process.isAlive() || isReady());
    assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
  }

  JsonNode json(String path) {
    return JsonMapper.shared().readTree(Logs.ok(get(path)));
  }

  private boolean isReady() {
    try {
      return get("/-/ready").statusCode() == 200;
    } catch (UncheckedIOException _) {
      return false;
    }
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
