package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The launcher as it is installed: away from the sources, with a jar beside it. */
class LauncherTest {
  @TempDir Path home;

  /** The real jar is built after the tests; this one points at the same classes. */
  private Path install() throws IOException {
    Manifest manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    main.put(Attributes.Name.MAIN_CLASS, "dev.cordwood.Cordwood");
    main.put(
        Attributes.Name.CLASS_PATH,
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(Collectors.joining(" ")));
    Path folder = Files.createDirectory(home.resolve("with space"));
    new JarOutputStream(Files.newOutputStream(folder.resolve("cordwood.jar")), manifest).close();
    Path launcher =
        Files.copy(
            Path.of("../cordwood"), folder.resolve("cordwood"), StandardCopyOption.COPY_ATTRIBUTES);
    return Files.createSymbolicLink(home.resolve("link"), home.relativize(launcher));
  }

  @Test
  @Timeout(120)
  void itBecomesJavaAndPassesFlagsOn() throws Exception {
    Program.require("bash");
    ProcessBuilder command =
        new ProcessBuilder(install().toString(), "-storageDataPath=my logs")
            .directory(home.toFile());
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("CORDWOOD_DEFAULT_ADDRESS", "127.0.0.1:0");
    command.environment().put("CORDWOOD_JAVA_OPTS", "-Xmx256m -XX:+UseParallelGC");
    Process process = command.redirectErrorStream(true).start();
    try {
      assertThat(
              process
                  .inputReader()
                  .lines()
                  .filter(line -> line.contains("listening on"))
                  .findFirst())
          .isPresent();
      assertThat(process.info().command().orElseThrow()).endsWith("/java");
      assertThat(home.resolve("my logs/cordwood.lock")).exists();
      process.toHandle().destroy();
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
  }
}
