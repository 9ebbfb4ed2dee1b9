package dev.cordwood.server.rehearsal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher goes on without a cache if the rehearsal fails. */
class RehearsalTest {
  @Test
  void everyRequestSucceeds(@TempDir Path folder) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder command =
        new ProcessBuilder(
            java,
            "-cp",
            System.getProperty("java.class.path"),
            Rehearsal.class.getName(),
            folder.toString());

    assertThat(Program.run(command).succeeded()).doesNotContain("\terror\t");
    assertThat(Logs.partFiles(folder)).isNotEmpty();
  }
}
