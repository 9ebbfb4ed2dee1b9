package dev.cordwood.storage.part;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.encoding.ChunkFormat;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.fs.SectionReader;
import dev.cordwood.storage.index.TokenFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads every byte of a part, and finds the blocks whose values are whole. Each block is described
 * twice, in its own header and in the footer and indexes, so either may be damaged.
 */
public final class PartInspection {
  private final List<String> flaws = new ArrayList<>();
  private final List<String> lostBlocks = new ArrayList<>();
  private final BlockSink intactBlocks;
  private long intactRows;

  /** Receives each block that is whole, in order. */
  public interface BlockSink {
    void accept(Tenant tenant, RowSource rows) throws IOException;
  }

  private record WholeBlock(Map<String, Column> columns, long[] times, Column streams)
      implements RowSource {
    @Override
    public Collection<String> fieldNames() {
      return columns.keySet().stream().filter(name -> !Fields.isReserved(name)).toList();
    }

    @Override
    public Column column(String field) {
      return columns.getOrDefault(field, ConstantColumn.empty(times.length));
    }

    @Override
    public int rowBytes(int row) {
      return 0; // The block is written again as it was cut.
    }
  }

  private PartInspection(BlockSink intactBlocks) {
    this.intactBlocks = intactBlocks;
  }

  public static PartInspection run(Disk disk, Path folder, PartInfo part, BlockSink intactBlocks)
      throws IOException {
    PartInspection inspection = new PartInspection(intactBlocks);
    Path path = folder.resolve(part.fileName());
    if (!disk.exists(path)) {
      inspection.flaws.add("it is missing");
      return inspection;
    }
    try (PartReader reader = new PartReader(new SectionReader(path, disk.open(path)))) {
      try {
        reader.verifyIdentity(part);
        reader.verifyMetadata();
      } catch (DamagedFileException e) {
        inspection.flaws.add(e.finding());
      }
      inspection.inspectBlocks(reader);
    }
    return inspection;
  }

  private void inspectBlocks(PartReader reader) throws IOException {
    List<BlockEntry> entries;
    try {
      entries = reader.footer().blocks();
    } catch (DamagedFileException _) {
      walkHeaders(reader.file());
      return;
    }
    for (int number = 0; number < entries.size(); number++) {
      BlockEntry entry = entries.get(number);
      BlockHeader header = headerOf(reader, number, entry);
      if (header != null) {
        inspectBlock(reader.file(), header, entry.header().position() + entry.header().length());
      }
    }
  }

  private @Nullable BlockHeader headerOf(PartReader reader, int number, BlockEntry entry) {
    try {
      return BlockHeader.read(reader.read(entry.header()));
    } catch (DamagedFileException e) {
      flaws.add(e.finding());
    }
    BlockHeader bare = new BlockHeader(entry.tenant(), entry.rows(), entry.timeRange(), List.of());
    try {
      return new BlockHeader(
          bare.tenant(), bare.rows(), bare.timeRange(), reader.directory().fieldsOf(number));
    } catch (DamagedFileException _) {
      lose(bare);
      return null;
    }
  }

  /** Without a footer, the blocks end at the first place that is no header. */
  private void walkHeaders(SectionReader file) throws IOException {
    byte[] length = new byte[Integer.BYTES];
    for (long at = FileKind.HEADER_BYTES; at <= file.file().size() - length.length; ) {
      file.file().read(at, length, length.length);
      BlockHeader header;
      try {
        // What follows the last block would otherwise be taken for a header of any size.
        header = BlockHeader.read(file.read(at, Math.min(Bytes.getInt(length, 0), 64 << 20)));
      } catch (DamagedFileException _) {
        return;
      }
      at = inspectBlock(file, header, at + Bytes.getInt(length, 0));
    }
  }

  /** Returns where the block ends. */
  private long inspectBlock(SectionReader file, BlockHeader header, long start) throws IOException {
    Map<String, Column> columns = new LinkedHashMap<>();
    long at = start;
    for (BlockHeader.Field field : header.fields()) {
      try {
        columns.put(
            field.name(), ChunkFormat.decode(file.read(at, field.valueBytes()), header.rows()));
        TokenFilter.verify(file, at + field.valueBytes(), field.filterBytes());
      } catch (DamagedFileException e) {
        flaws.add(e.finding());
      }
      at += field.valueBytes() + field.filterBytes();
    }
    Column streams = columns.get(Fields.STREAM);
    if (columns.size() == header.fields().size()
        && streams != null
        && columns.get(Fields.TIME) instanceof NumberColumn times) {
      intactRows += header.rows();
      intactBlocks.accept(header.tenant(), new WholeBlock(columns, times.values(), streams));
    } else {
      lose(header);
    }
    return at;
  }

  private void lose(BlockHeader block) {
    lostBlocks.add(
        block.rows() + " rows of tenant " + block.tenant() + ", " + block.timeRange().describe());
  }

  /** What is wrong with the file; nothing if it is sound. */
  public List<String> flaws() {
    return flaws;
  }

  /** The rows of each damaged block that could still be identified. */
  public List<String> lostBlocks() {
    return lostBlocks;
  }

  public long intactRows() {
    return intactRows;
  }
}
