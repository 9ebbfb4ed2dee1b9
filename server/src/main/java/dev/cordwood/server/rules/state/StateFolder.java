package dev.cordwood.server.rules.state;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The folder with a file for each rule, which one process at a time uses. */
public final class StateFolder implements Closeable {
  private static final Logger LOG = System.getLogger(StateFolder.class.getName());
  private static final Pattern NAME = Pattern.compile("([0-9a-f]{16})\\.(state|next)");

  private final Disk disk;
  private final Path root;
  private final Closeable lock;

  /** Creates the folder if needed. Throws a StartException if it is in use. */
  public StateFolder(Disk disk, Path root) throws IOException {
    this.disk = disk;
    this.root = root.toAbsolutePath();
    create(disk, this.root);
    Closeable locked = disk.tryLock(root.resolve("lock"));
    if (locked == null) {
      throw new StartException(
          "the folder "
              + root
              + " is in use by another process; stop that one, or set -rule.dataPath");
    }
    lock = locked;
  }

  /** Reads every state. A damaged one is set aside, and its rule starts afresh. */
  public List<RuleState> readAll() throws IOException {
    List<RuleState> states = new ArrayList<>();
    for (String name : disk.list(root)) {
      Matcher parts = NAME.matcher(name);
      if (!parts.matches()) {
        continue;
      }
      Path file = root.resolve(name);
      if (parts.group(2).equals("next")) {
        disk.delete(file);
        continue;
      }
      byte[] bytes = disk.readAll(file);
      refuseNewer(FileKind.RULE_STATE, file, bytes);
      RuleState state = StateCodec.decode(HexFormat.fromHexDigitsToLong(parts.group(1)), bytes);
      if (state != null) {
        states.add(state);
      } else {
        Path aside = root.resolve(parts.group(1) + ".damaged");
        disk.rename(file, aside);
        LOG.log(
            Level.ERROR,
            "a rule's state is damaged, so the rule starts afresh; the file is now " + aside);
      }
    }
    return states;
  }

  public void write(RuleState state) throws IOException {
    byte[] bytes = StateCodec.encode(state);
    Path next = fileOf(state, ".next");
    try (Disk.WritableFile file = disk.create(next)) {
      file.append(bytes, 0, bytes.length);
      file.sync();
    }
    disk.rename(next, fileOf(state, ".state"));
    disk.sync(root);
  }

  public void delete(RuleState state) throws IOException {
    disk.delete(fileOf(state, ".state"));
  }

  public SampleQueue openQueue(long mostSamples) throws IOException {
    Path folder = root.resolve("queue");
    create(disk, folder);
    return new SampleQueue(disk, folder, mostSamples);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  static void refuseNewer(FileKind kind, Path file, byte[] start) {
    int version = kind.versionOf(start);
    if (version > FileKind.VERSION) {
      throw new StartException(
          "%s has format %d, and this version reads up to format %d; run a newer Cordwood"
              .formatted(file, version, FileKind.VERSION));
    }
  }

  private static void create(Disk disk, Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !disk.exists(folder)) {
      create(disk, parent);
      disk.createFolder(folder);
      disk.sync(parent);
    }
  }

  private Path fileOf(RuleState state, String suffix) {
    return root.resolve(HexFormat.of().toHexDigits(state.id()) + suffix);
  }
}
