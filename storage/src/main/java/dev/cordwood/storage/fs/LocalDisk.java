package dev.cordwood.storage.fs;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operating system's files. */
public final class LocalDisk implements Disk {
  // Closing any descriptor of a file drops the process's POSIX lock on it, so a second attempt
  // from this process must be turned away before it opens one.
  private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

  @Override
  public WritableFile create(Path file) throws IOException {
    FileOutputStream out = new FileOutputStream(file.toFile());
    return new WritableFile() {
      @Override
      public void append(byte[] bytes, int from, int to) throws IOException {
        out.write(bytes, from, to - from);
      }

      @Override
      public void sync() throws IOException {
        out.getChannel().force(false);
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // The file owns the arena.
  public ReadableFile open(Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new NotAFileException(file);
    }
    Arena arena = Arena.ofShared();
    try (FileChannel channel = FileChannel.open(file, READ)) {
      return new MappedFile(
          arena, channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
    } catch (IOException | RuntimeException e) {
      arena.close();
      throw e;
    }
  }

  /** A mapping costs no descriptor and no system call per read, and no interrupt can close it. */
  private record MappedFile(Arena arena, MemorySegment content) implements ReadableFile {
    @Override
    public long size() {
      return content.byteSize();
    }

    @Override
    public void read(long position, byte[] into, int length) throws IOException {
      if (position < 0 || position > size() - length) {
        throw new EOFException("it ends at byte " + size());
      }
      try {
        MemorySegment.copy(content, ValueLayout.JAVA_BYTE, position, into, 0, length);
      } catch (InternalError fault) {
        throw new IOException("the disk failed, or the file was cut while open", fault);
      }
    }

    @Override
    public void close() {
      arena.close();
    }
  }

  @Override
  public boolean exists(Path path) {
    return Files.exists(path);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void link(Path existing, Path added) throws IOException {
    try {
      Files.createLink(added, existing);
    } catch (NoSuchFileException | FileAlreadyExistsException e) {
      throw e;
    } catch (FileSystemException | UnsupportedOperationException _) {
      Files.copy(existing, added);
      sync(added);
    }
  }

  @Override
  public Space space(Path path) {
    File file = path.toFile();
    long free = file.getUsableSpace();
    long total = file.getTotalSpace();
    // Some file systems report no size at all; that must not make them read-only.
    return total == 0 ? new Space(Long.MAX_VALUE, Long.MAX_VALUE) : new Space(free, total);
  }

  @Override
  public void delete(Path path) throws IOException {
    Files.deleteIfExists(path);
  }

  @Override
  public void createFolder(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      return;
    }
    if (Files.isSymbolicLink(folder)) {
      throw new IOException(
          folder + " is a link to " + Files.readSymbolicLink(folder) + ", where no folder is");
    }
    Files.createDirectory(folder);
  }

  @Override
  public void sync(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, READ)) {
      channel.force(true);
    }
  }

  @Override
  public List<String> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (NoSuchFileException _) {
      return List.of();
    }
  }

  @Override
  public @Nullable Closeable tryLock(Path file) throws IOException {
    Path key = file.toAbsolutePath().resolveSibling(".").toRealPath().resolve(file.getFileName());
    if (!LOCKED.add(key)) {
      return null;
    }
    FileChannel channel = null;
    boolean locked = false;
    try {
      channel = FileChannel.open(file, CREATE, WRITE);
      locked = channel.tryLock() != null;
    } finally {
      if (!locked) {
        unlock(key, channel);
      }
    }
    FileChannel held = channel;
    return locked ? () -> unlock(key, held) : null;
  }

  private static void unlock(Path key, @Nullable FileChannel channel) throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      LOCKED.remove(key);
    }
  }
}
