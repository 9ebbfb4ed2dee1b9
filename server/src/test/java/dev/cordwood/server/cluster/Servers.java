package dev.cordwood.server.cluster;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The servers of a test, which are closed with it, the latest first. */
public final class Servers implements AutoCloseable {
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  public <T extends AutoCloseable> T own(T resource) {
    started.push(resource);
    return resource;
  }

  /** A server that keeps its port when it restarts. */
  public TestServer node(String... flags) {
    return own(TestServer.start(with(flags, "-httpListenAddr=127.0.0.1:" + freePort())));
  }

  public TestServer gateway(List<? extends TestClient> nodes, String... flags) {
    return own(TestServer.start(with(flags, storageNodes(nodes))));
  }

  public static String storageNodes(List<? extends TestClient> nodes) {
    return "-storageNode=" + nodes.stream().map(Servers::address).collect(Collectors.joining(","));
  }

  public static String address(TestClient server) {
    return "127.0.0.1:" + server.port();
  }

  public static String[] with(String[] flags, String... more) {
    return Stream.concat(Stream.of(flags), Stream.of(more)).toArray(String[]::new);
  }

  /** One below the range that connections take theirs from, so that it stays free for a restart. */
  public static int freePort() {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return free.getLocalPort();
      } catch (IOException _) {
        // It is taken.
      }
    }
  }

  public static void awaitAllUp(TestClient gateway) {
    TestClient.await(
        "all nodes are up",
        () -> !Logs.ok(gateway.get("/internal/nodes")).contains("\"up\":false"));
  }

  @Override
  public void close() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }
}
