package dev.cordwood.server.http;

import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** Where and how the server listens. */
public final class HttpFlags {
  @Option(
      names = "-httpListenAddr",
      description = "The address to listen on; :9428 means every interface.")
  List<String> addresses = List.of("127.0.0.1:9428");

  @Option(
      names = "-http.maxGracefulShutdownDuration",
      description = "How long a stopping server waits for running requests.")
  Duration shutdownPatience = Duration.ofSeconds(7);
}
