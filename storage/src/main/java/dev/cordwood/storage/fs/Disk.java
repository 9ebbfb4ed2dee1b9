package dev.cordwood.storage.fs;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that storage asks of a file system. Nothing is durable until it is synced: a file's bytes by
 * syncing the file, and its creation, renaming or deletion by syncing its folder.
 */
public interface Disk {
  /** Creates an empty file, in place of any that has the name. */
  WritableFile create(Path file) throws IOException;

  ReadableFile open(Path file) throws IOException;

  default byte[] readAll(Path file) throws IOException {
    try (ReadableFile opened = open(file)) {
      byte[] bytes = new byte[Math.toIntExact(opened.size())];
      opened.read(0, bytes, bytes.length);
      return bytes;
    }
  }

  boolean exists(Path path);

  /** Renames atomically, in place of any file that has the new name. */
  void rename(Path from, Path to) throws IOException;

  /** Gives a file a second, new name; where there are no hard links, makes a synced copy. */
  void link(Path existing, Path added) throws IOException;

  /** The room in the file system that has this path. */
  Space space(Path path);

  /** Deletes a file or an empty folder, if it exists. */
  void delete(Path path) throws IOException;

  /** Creates a folder, if it is missing. */
  void createFolder(Path folder) throws IOException;

  /** Makes a file's bytes or a folder's entries durable. */
  void sync(Path path) throws IOException;

  /** The sorted names in a folder; none if it does not exist. */
  List<String> list(Path folder) throws IOException;

  /** Locks a file, which it creates if needed, until the result is closed; null if it is taken. */
  @Nullable Closeable tryLock(Path file) throws IOException;

  /** What was to be read is a folder, a pipe or the like. */
  final class NotAFileException extends IOException {
    private static final long serialVersionUID = 1;

    NotAFileException(Path path) {
      super(path + " is not a file");
    }
  }

  /** Bytes that this process may still write, and the file system's size. */
  record Space(long free, long total) {}

  /** A file that is written once, from start to end. */
  interface WritableFile extends Closeable {
    void append(byte[] bytes, int from, int to) throws IOException;

    void sync() throws IOException;
  }

  /** A file that no longer changes, read by ranges from any number of threads. */
  interface ReadableFile extends Closeable {
    long size();

    /** Fills the start of {@code into} with exactly {@code length} bytes. */
    void read(long position, byte[] into, int length) throws IOException;
  }
}
