package dev.cordwood.storage.catalog;

import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A folder's manifest and the copy that stands in if it is damaged. The manifest is always written
 * first, and a write ends with the copy either equal to it or gone.
 */
public record ManifestFiles(Disk disk, Path folder) {
  public static final String MANIFEST = "manifest";
  private static final String COPY = "manifest.copy";
  private static final String NEXT = "manifest.next";
  private static final int FILE_SYSTEM_SLACK = 64 << 10;

  public Path path() {
    return folder.resolve(MANIFEST);
  }

  public boolean exist() {
    return disk.exists(path()) || disk.exists(folder.resolve(COPY));
  }

  /** The newest format that either file names, or {@link FileKind#NO_VERSION}. */
  public int version() throws IOException {
    return Math.max(versionOf(folder.resolve(MANIFEST)), versionOf(folder.resolve(COPY)));
  }

  /** In someone else's folder the name may belong to a huge file, or to no file at all. */
  private int versionOf(Path path) throws IOException {
    if (!disk.exists(path)) {
      return FileKind.NO_VERSION;
    }
    try (Disk.ReadableFile file = disk.open(path)) {
      byte[] header = new byte[(int) Math.min(file.size(), FileKind.HEADER_BYTES)];
      file.read(0, header, header.length);
      return FileKind.MANIFEST.versionOf(header);
    } catch (Disk.NotAFileException _) {
      return FileKind.NO_VERSION;
    }
  }

  /** Null if neither file is intact. */
  public @Nullable Manifest read() throws IOException {
    Manifest manifest = Manifest.decode(bytesOf(MANIFEST));
    return manifest != null ? manifest : Manifest.decode(bytesOf(COPY));
  }

  /**
   * The files that are damaged. A crash or a full disk may leave the copy missing, which is not.
   */
  public List<Path> damaged() throws IOException {
    List<Path> damaged = new ArrayList<>();
    if (exist() && Manifest.decode(bytesOf(MANIFEST)) == null) {
      damaged.add(path());
    }
    if (disk.exists(folder.resolve(COPY)) && Manifest.decode(bytesOf(COPY)) == null) {
      damaged.add(folder.resolve(COPY));
    }
    return damaged;
  }

  /**
   * Brings the files in line with what {@link #read} gave, as a crash or damage may have split
   * them.
   */
  void align(Manifest manifest) throws IOException {
    disk.delete(folder.resolve(NEXT));
    if (!manifest.equals(Manifest.decode(bytesOf(MANIFEST)))) {
      try {
        write(manifest);
      } catch (IOException _) {
        // The copy serves until a later write succeeds; a full disk must not keep the server down.
      }
    } else if (!manifest.equals(Manifest.decode(bytesOf(COPY)))) {
      writeCopy(manifest.encode());
    }
  }

  private byte[] bytesOf(String name) throws IOException {
    return disk.exists(folder.resolve(name)) ? disk.readAll(folder.resolve(name)) : new byte[0];
  }

  /**
   * Replaces the manifest atomically. If this throws, either the old or the new one is in force.
   */
  public void write(Manifest manifest) throws IOException {
    publishPrepared(prepare(manifest));
  }

  /**
   * The first half of {@link #write}, which returns the bytes for the second. The old manifest
   * stays in force, whatever happens.
   */
  byte[] prepare(Manifest manifest) throws IOException {
    byte[] bytes = manifest.encode();
    if (disk.space(folder).free() < bytes.length + FILE_SYSTEM_SLACK
        && Manifest.decode(bytesOf(MANIFEST)) != null) {
      // On a full disk the copy's room is what lets retention drop a day and free some more.
      disk.delete(folder.resolve(COPY));
    }
    writeNext(bytes);
    return bytes;
  }

  void publishPrepared(byte[] prepared) throws IOException {
    publish(MANIFEST);
    writeCopy(prepared);
  }

  /** Writes a manifest that does not count until {@link #publishStaged}. */
  public void stage(Manifest manifest) throws IOException {
    writeNext(manifest.encode());
  }

  public boolean isStaged() {
    return disk.exists(folder.resolve(NEXT));
  }

  public void publishStaged() throws IOException {
    publish(MANIFEST);
  }

  private void writeCopy(byte[] bytes) throws IOException {
    try {
      writeNext(bytes);
      publish(COPY);
    } catch (IOException _) {
      // No copy is better than one that names files which are about to be deleted.
      disk.delete(folder.resolve(NEXT));
      disk.delete(folder.resolve(COPY));
      disk.sync(folder);
    }
  }

  private void writeNext(byte[] bytes) throws IOException {
    try (Disk.WritableFile file = disk.create(folder.resolve(NEXT))) {
      file.append(bytes, 0, bytes.length);
      file.sync();
    }
  }

  private void publish(String name) throws IOException {
    disk.rename(folder.resolve(NEXT), folder.resolve(name));
    disk.sync(folder);
  }
}
