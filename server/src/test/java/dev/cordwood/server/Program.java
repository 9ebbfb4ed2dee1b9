package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The result of a program that has ended.
 *
 * @param output what it wrote to both its streams
 */
public record Program(int status, String output) {
  /** Runs {@code cordwood ARGUMENTS}. */
  public static Program cordwood(String... arguments) throws IOException {
    return run(ServerProcess.command(List.of(), List.of(arguments)));
  }

  /** Runs an outside program. Without it the test is skipped, or fails if CI is true. */
  public static Program outside(String... command) throws IOException {
    require(command[0]);
    return run(new ProcessBuilder(command));
  }

  public static void require(String name) {
    boolean found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
    if (!found && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(name + " is not installed");
    }
    assumeTrue(found, name + " is not installed");
  }

  public static Program run(ProcessBuilder command) throws IOException {
    Path output = Files.createTempFile("cordwood-test", ".out");
    Process process = command.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      process.getOutputStream().close();
      TestClient.await(command.command().getFirst() + " ends", () -> !process.isAlive());
      return new Program(process.exitValue(), new String(Files.readAllBytes(output), UTF_8));
    } finally {
      process.destroyForcibly();
      Files.delete(output);
    }
  }

  /** The output, after checking that the program succeeded. */
  public String succeeded() {
    assertThat(status).as(output).isZero();
    return output;
  }
}
