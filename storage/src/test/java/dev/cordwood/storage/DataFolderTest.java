package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.FileKind;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @TempDir Path folder;

  private List<String> contents() throws IOException {
    List<String> found = new ArrayList<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted().toList()) {
        found.add(path + " " + Files.size(path) + " " + Files.getLastModifiedTime(path));
      }
    }
    return found;
  }

  private void assertRefusedUntouched(Path path, String reason) throws IOException {
    List<String> before = contents();
    assertThatThrownBy(() -> Storage.open(path, TestOptions.FOREVER))
        .isInstanceOf(DataFolderException.class)
        .hasMessageContaining(path.toString())
        .hasMessageContaining(reason)
        .hasMessageNotContaining("\n");
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void aFreshVolumeAndAMissingFolderAreFine() throws IOException {
    Files.createDirectory(folder.resolve("lost+found"));
    for (Path path : List.of(folder, folder.resolve("a/b"))) {
      Row row = Row.of("{}", Row.START, "kept");
      try (Storage storage = Storage.open(path, TestOptions.FOREVER)) {
        storage.append(Row.batch(row)).join();
      }
      try (Storage storage = Storage.open(path, TestOptions.FOREVER)) {
        assertThat(Row.readAll(storage)).containsExactly(row);
      }
    }
  }

  @Test
  void aFolderInUseIsRefused() throws IOException {
    try (Storage _ = Storage.open(folder, TestOptions.FOREVER)) {
      assertRefusedUntouched(folder, "in use");
    }
  }

  @Test
  void aFolderOfVictoriaLogsIsRefused() throws IOException {
    Files.createDirectories(folder.resolve("partitions/20260105"));
    Files.createFile(folder.resolve("flock.lock"));
    assertRefusedUntouched(folder, "VictoriaLogs");
  }

  @Test
  void otherFoldersAndFilesAreRefused() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("manifest"), "someone else's, and long enough for a header");
    assertRefusedUntouched(folder, "is not Cordwood's");
    assertRefusedUntouched(file, "is not a folder");
  }

  @Test
  void aFolderOrHugeFileNamedLikeTheManifestIsSomeoneElses() throws IOException {
    Files.createDirectory(folder.resolve("manifest"));
    try (RandomAccessFile sparse =
        new RandomAccessFile(folder.resolve("manifest.copy").toFile(), "rw")) {
      sparse.setLength(3L << 30);
    }
    assertRefusedUntouched(folder, "is not Cordwood's");
  }

  @Test
  void aLinkToAMissingFolderIsExplained() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("data"), folder.resolve("unmounted"));
    assertThatThrownBy(() -> Storage.open(link, TestOptions.FOREVER))
        .hasMessage(link + " is a link to " + folder.resolve("unmounted") + ", where no folder is");
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    ByteBuilder header = new ByteBuilder();
    FileKind.MANIFEST.appendHeader(header);
    Bytes.putInt(header.array(), Long.BYTES, FileKind.VERSION + 1);
    header.setLength(FileKind.HEADER_BYTES - Checksums.BYTES);
    Checksums.seal(header, 0);
    Files.write(folder.resolve("manifest"), header.toArray());
    assertRefusedUntouched(folder, "has format " + (FileKind.VERSION + 1));
  }
}
