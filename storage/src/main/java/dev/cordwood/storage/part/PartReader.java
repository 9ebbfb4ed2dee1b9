package dev.cordwood.storage.part;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.encoding.Compression;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.fs.SectionReader;
import dev.cordwood.storage.index.StreamPostings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.buffer.ImmutableRoaringBitmap;

/** An open part. It is safe to share between threads. */
public final class PartReader implements Closeable {
  private final SectionReader file;
  private final Cached<PartFooter> footer = new Cached<>();
  private final Cached<FieldDirectory> directory = new Cached<>();
  private final Cached<StreamPostings> postings = new Cached<>();

  PartReader(SectionReader file) {
    this.file = file;
  }

  /** Opens the part that the manifest describes, or throws {@link DamagedFileException}. */
  public static PartReader open(Disk disk, Path folder, PartInfo expected) {
    Path path = folder.resolve(expected.fileName());
    try {
      PartReader reader = new PartReader(new SectionReader(path, disk.open(path)));
      try {
        reader.verifyIdentity(expected);
        return reader;
      } catch (IOException | RuntimeException e) {
        reader.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** What a part's file says of itself, for when no manifest does. */
  public static PartInfo describe(Disk disk, Path path) {
    try (PartReader reader = new PartReader(new SectionReader(path, disk.open(path)))) {
      PartInfo own = reader.footer().info();
      PartInfo sized =
          new PartInfo(
              own.id(),
              own.timeRange(),
              own.rows(),
              own.textBytes(),
              own.origin(),
              reader.file.file().size());
      long id = PartInfo.idOf(String.valueOf(path.getFileName()));
      // An attached part was written under another id, and its origin is in another log.
      return id == own.id() ? sized : sized.attachedAs(id);
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  private static DamagedFileException unreadable(Path path, IOException cause) {
    String finding =
        cause instanceof NoSuchFileException
            ? "it is missing"
            : "it is unreadable: " + cause.getMessage();
    return new DamagedFileException(path, finding, cause);
  }

  /** Reads all that follows the blocks, which throws if any of it is damaged. */
  void verifyMetadata() {
    read(footer().postings());
    directory().fieldsOf(0);
  }

  void verifyIdentity(PartInfo expected) throws IOException {
    long size = file.file().size();
    if (size != expected.fileBytes()) {
      throw damaged("it has " + size + " bytes, not " + expected.fileBytes());
    }
    byte[] header = new byte[(int) Math.min(size, FileKind.HEADER_BYTES)];
    file.file().read(0, header, header.length);
    int version = FileKind.PART.versionOf(header);
    if (version == FileKind.NO_VERSION) {
      throw damaged("it does not start with the header of a part");
    }
    if (version > FileKind.VERSION) {
      throw damaged(
          "it has format " + version + ", and this version reads up to " + FileKind.VERSION);
    }
    PartInfo found = footer().info();
    if (found.rows() != expected.rows() || !found.timeRange().equals(expected.timeRange())) {
      throw damaged("it holds other rows than the manifest says");
    }
  }

  private DamagedFileException damaged(String finding) {
    return new DamagedFileException(file.path(), finding, null);
  }

  /** All blocks in order, numbered as if the part were alone in a snapshot. */
  public List<PartBlock> blocks() {
    return blocks(null, TimeRange.ALL, StreamSelector.ALL, 0);
  }

  /** The blocks that may hold such rows, given the part's place in a snapshot. */
  public List<PartBlock> blocks(
      @Nullable Tenant tenant, TimeRange range, StreamSelector selector, long firstPosition) {
    List<BlockEntry> entries = footer().blocks();
    List<PartBlock> blocks = new ArrayList<>();
    boolean selective = entries.size() > 1 && !selector.equals(StreamSelector.ALL);
    ImmutableRoaringBitmap streams = null;
    long position = firstPosition;
    long firstStream = 0;
    for (int number = 0; number < entries.size(); number++) {
      BlockEntry entry = entries.get(number);
      if ((tenant == null || entry.tenant().equals(tenant)) && entry.timeRange().overlaps(range)) {
        if (selective && streams == null) {
          streams = select(selector, entries);
        }
        if (streams == null || streams.intersects(firstStream, firstStream + entry.streams())) {
          blocks.add(new PartBlock(this, number, entry, position));
        }
      }
      position += entry.rows();
      firstStream += entry.streams();
    }
    return blocks;
  }

  private ImmutableRoaringBitmap select(StreamSelector selector, List<BlockEntry> entries) {
    return postings
        .get(() -> new StreamPostings(Compression.readSized(read(footer().postings()))))
        .select(selector, entries.stream().mapToInt(BlockEntry::streams).sum());
  }

  PartFooter footer() {
    return footer.get(
        () -> {
          long trailer = file.file().size() - PartFooter.TRAILER_BYTES;
          int length = file.read(trailer, PartFooter.TRAILER_BYTES).readInt();
          return PartFooter.read(Compression.readSized(file.read(trailer - length, length)));
        });
  }

  FieldDirectory directory() {
    return directory.get(() -> new FieldDirectory(file, footer().directory()));
  }

  ByteReader read(Extent extent) {
    return file.read(extent.position(), extent.length());
  }

  SectionReader file() {
    return file;
  }

  @Override
  public void close() throws IOException {
    file.file().close();
  }
}
