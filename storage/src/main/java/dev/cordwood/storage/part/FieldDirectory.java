package dev.cordwood.storage.part;

import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.encoding.Compression;
import dev.cordwood.storage.fs.SectionReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds a part's chunks by field and block, reading each field's index at first need. */
final class FieldDirectory {
  private final SectionReader file;

  private final Map<String, Index> indexes = new HashMap<>();

  private record Index(Extent extent, Cached<ChunkEntry[]> entries) {}

  FieldDirectory(SectionReader file, Extent extent) {
    this.file = file;
    ByteReader in = Compression.readSized(file.read(extent.position(), extent.length()));
    while (in.remaining() > 0) {
      indexes.put(in.readSizedString(), new Index(Extent.read(in), new Cached<>()));
    }
  }

  /** A block's fields in the order of their chunks. It reads every index. */
  List<BlockHeader.Field> fieldsOf(int block) {
    Map<Long, BlockHeader.Field> byPosition = new TreeMap<>();
    for (String name : indexes.keySet()) {
      ChunkEntry chunk = find(name, block);
      if (chunk != null) {
        byPosition.put(
            chunk.position(),
            new BlockHeader.Field(
                name, chunk.summary().valueBytes(), chunk.summary().filterBytes()));
      }
    }
    return List.copyOf(byPosition.values());
  }

  @Nullable ChunkEntry find(String field, int block) {
    Index index = indexes.get(field);
    if (index == null) {
      return null;
    }
    ChunkEntry[] entries = index.entries.get(() -> readIndex(index.extent));
    if (block < entries.length && entries[block].block() == block) {
      return entries[block];
    }
    int low = 0;
    int high = entries.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (entries[middle].block() < block) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < entries.length && entries[low].block() == block ? entries[low] : null;
  }

  private ChunkEntry[] readIndex(Extent extent) {
    ByteReader in = Compression.readSized(file.read(extent.position(), extent.length()));
    List<ChunkEntry> entries = new ArrayList<>();
    while (in.remaining() > 0) {
      entries.add(ChunkEntry.read(in));
    }
    return entries.toArray(ChunkEntry[]::new);
  }
}
