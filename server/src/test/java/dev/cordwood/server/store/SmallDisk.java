package dev.cordwood.server.store;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.server.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A real file system of 16 MiB. The test is skipped where this user cannot mount one. */
record SmallDisk(Path root) implements AutoCloseable {
  static SmallDisk mountAt(Path folder) throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "tmpfs needs Linux");
    Program mount =
        Program.outside("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", folder.toString());
    assumeTrue(mount.status() == 0, "cannot mount a tmpfs: " + mount.output());
    return new SmallDisk(folder);
  }

  String dataFlag() {
    return "-storageDataPath=" + root.resolve("data");
  }

  /** Takes all the free space but {@code left} bytes. */
  void fill(long left) throws IOException {
    byte[] ballast = new byte[Math.toIntExact(Files.getFileStore(root).getUsableSpace() - left)];
    Files.write(
        root.resolve("ballast"), ballast, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  void makeRoom() throws IOException {
    Files.delete(root.resolve("ballast"));
  }

  @Override
  public void close() throws IOException {
    Program.outside("umount", "--lazy", root.toString()).succeeded();
  }
}
