package dev.cordwood.storage;

import dev.cordwood.storage.fs.Disk;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * A file system in memory that promises no more than POSIX does. At a power loss each unsynced
 * change of a folder happens or not, and each unsynced range of a file is kept, zeroed, garbled or
 * cut off.
 */
final class SimulatedDisk implements Disk {
  static final Path ROOT = Path.of("/");

  private final Random random;
  private final TreeMap<Path, Node> visible = new TreeMap<>();
  private final Map<Path, Node> durable = new TreeMap<>();
  private final List<Change> unsynced = new ArrayList<>();
  private IntPredicate fails = _ -> false;
  private int operations;
  private int openFiles;
  private long capacity = 1L << 40;

  private static final class Node {
    final boolean folder;
    byte[] bytes = {};
    int synced;
    boolean poisoned;

    Node(boolean folder) {
      this.folder = folder;
    }
  }

  /** An atomic change of a folder; a null node removes its name. */
  private record Change(Path folder, Map<Path, Node> entries) {
    void applyTo(Map<Path, Node> files) {
      entries.forEach((path, node) -> files.compute(path, (_, _) -> node));
    }
  }

  SimulatedDisk(long seed) {
    random = new Random(seed);
    visible.put(ROOT, new Node(true));
    durable.putAll(visible);
  }

  /** Makes the changing operations with these numbers fail, counting from now. */
  synchronized void failAt(IntPredicate operation) {
    fails = operation;
    operations = 0;
  }

  synchronized int operations() {
    return operations;
  }

  synchronized int openFiles() {
    return openFiles;
  }

  /** The disk as a restart after a power loss would find it. */
  synchronized SimulatedDisk afterPowerLoss() {
    Map<Path, Node> kept = new TreeMap<>(durable);
    unsynced.stream().filter(_ -> random.nextBoolean()).forEach(change -> change.applyTo(kept));
    SimulatedDisk next = new SimulatedDisk(random.nextLong());
    kept.forEach(
        (path, node) -> {
          if (next.visible.containsKey(path.getParent() == null ? path : path.getParent())) {
            next.visible.put(path, tear(node));
          }
        });
    next.durable.putAll(next.visible);
    return next;
  }

  /**
   * The disk as a restart after a killed process would find it, if all of it is written in time.
   */
  synchronized SimulatedDisk copy() {
    SimulatedDisk copy = new SimulatedDisk(random.nextLong());
    visible.forEach(
        (path, node) -> {
          Node twin = new Node(node.folder);
          twin.bytes = node.bytes;
          twin.synced = node.bytes.length;
          copy.visible.put(path, twin);
        });
    copy.durable.putAll(copy.visible);
    return copy;
  }

  private Node tear(Node node) {
    Node torn = new Node(node.folder);
    int length =
        random.nextBoolean()
            ? node.bytes.length
            : random.nextInt(node.synced, node.bytes.length + 1);
    torn.bytes = Arrays.copyOf(node.bytes, length);
    for (int holes = random.nextInt(3); holes > 0 && length > node.synced; holes--) {
      int from = random.nextInt(node.synced, length);
      byte filler = random.nextBoolean() ? 0 : (byte) random.nextInt();
      Arrays.fill(torn.bytes, from, Math.min(length, from + 1 + random.nextInt(64)), filler);
    }
    torn.synced = length;
    return torn;
  }

  /** Runs a change. One that fails may still have happened, as on a real disk. */
  private void operate(String what, Runnable change) throws IOException {
    if (!fails.test(operations++)) {
      change.run();
      return;
    }
    if (random.nextBoolean()) {
      change.run();
    }
    throw new IOException("simulated failure of " + what);
  }

  private void change(Path path, Node node, Path alsoRemoved) {
    Map<Path, Node> entries = new LinkedHashMap<>();
    entries.put(alsoRemoved, null);
    entries.put(path, node);
    Change change = new Change(path.getParent(), entries);
    change.applyTo(visible);
    unsynced.add(change);
  }

  private Node find(Path path) throws IOException {
    Node node = visible.get(path);
    if (node == null) {
      throw new NoSuchFileException(path.toString());
    }
    return node;
  }

  @Override
  public synchronized WritableFile create(Path file) throws IOException {
    find(file.getParent());
    Node node = new Node(false);
    operate("create", () -> change(file, node, file));
    openFiles++;
    return new WritableFile() {
      private boolean closed;

      @Override
      public void append(byte[] bytes, int from, int to) throws IOException {
        synchronized (SimulatedDisk.this) {
          if (to - from > space(file).free()) {
            throw new IOException("No space left on device");
          }
          int start = node.bytes.length;
          node.bytes = Arrays.copyOf(node.bytes, start + to - from);
          System.arraycopy(bytes, from, node.bytes, start, to - from);
          try {
            operate("write", () -> {});
          } catch (IOException e) {
            node.bytes = Arrays.copyOf(node.bytes, random.nextInt(start, node.bytes.length + 1));
            throw e;
          }
        }
      }

      @Override
      public void sync() throws IOException {
        synchronized (SimulatedDisk.this) {
          try {
            operate("sync", () -> node.synced = node.poisoned ? node.synced : node.bytes.length);
          } catch (IOException e) {
            // Linux forgets the pages of a failed sync, so trying again only seems to work.
            node.poisoned = true;
            throw e;
          }
        }
      }

      @Override
      public void close() {
        synchronized (SimulatedDisk.this) {
          openFiles -= closed ? 0 : 1;
          closed = true;
        }
      }
    };
  }

  @Override
  public synchronized ReadableFile open(Path file) throws IOException {
    byte[] bytes = find(file).bytes;
    openFiles++;
    return new ReadableFile() {
      @Override
      public long size() {
        return bytes.length;
      }

      @Override
      public void read(long position, byte[] into, int length) throws IOException {
        if (position + length > bytes.length) {
          throw new EOFException();
        }
        System.arraycopy(bytes, (int) position, into, 0, length);
      }

      @Override
      public void close() {
        synchronized (SimulatedDisk.this) {
          openFiles--;
        }
      }
    };
  }

  @Override
  public synchronized boolean exists(Path path) {
    return visible.containsKey(path);
  }

  @Override
  public synchronized void rename(Path from, Path to) throws IOException {
    Node node = find(from);
    operate("rename", () -> change(to, node, from));
  }

  @Override
  public synchronized void link(Path existing, Path added) throws IOException {
    Node node = find(existing);
    find(added.getParent());
    if (exists(added)) {
      throw new FileAlreadyExistsException(added.toString());
    }
    operate("link", () -> change(added, node, added));
  }

  @Override
  public synchronized Space space(Path path) {
    return new Space(Math.max(0, capacity - usedBytes()), capacity);
  }

  synchronized long usedBytes() {
    return visible.values().stream().distinct().mapToLong(node -> node.bytes.length).sum();
  }

  /** Writes beyond this size fail. */
  synchronized void setCapacity(long bytes) {
    capacity = bytes;
  }

  /** Changes a file's bytes behind the back of all checks. */
  synchronized void overwrite(Path file, byte[] bytes) throws IOException {
    Node node = find(file);
    node.bytes = bytes;
    node.synced = bytes.length;
  }

  @Override
  public synchronized void delete(Path path) throws IOException {
    operate("delete", () -> change(path, null, path));
  }

  @Override
  public synchronized void createFolder(Path folder) throws IOException {
    if (!exists(folder)) {
      operate("mkdir", () -> change(folder, new Node(true), folder));
    }
  }

  @Override
  public synchronized void sync(Path path) throws IOException {
    Node node = find(path);
    operate(
        "sync",
        () -> {
          node.synced = node.bytes.length;
          unsynced.stream()
              .filter(change -> change.folder.equals(path))
              .forEach(change -> change.applyTo(durable));
          unsynced.removeIf(change -> change.folder.equals(path));
        });
  }

  @Override
  public synchronized List<String> list(Path folder) {
    return visible.keySet().stream()
        .filter(path -> folder.equals(path.getParent()))
        .map(path -> path.getFileName().toString())
        .toList();
  }

  @Override
  public synchronized Closeable tryLock(Path file) throws IOException {
    if (!exists(file)) {
      create(file).close();
    }
    return () -> {};
  }
}
