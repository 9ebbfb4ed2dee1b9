package dev.cordwood.storage.part;

import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamIds;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.encoding.ChunkEncoder;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.index.TokenFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;

/** Encodes chosen rows, field by field. It keeps buffers, so one thread uses it. */
public final class BlockEncoder {
  /** Decoded columns are dense, so rows with thousands of different fields need small blocks. */
  private static final long MOST_CELLS = 4 << 20;

  private final ChunkEncoder encoder = new ChunkEncoder();
  private final ByteBuilder out = new ByteBuilder();
  private int chunkStart;

  /** One block, or several if the rows have too many fields for one. */
  public List<EncodedBlock> encode(BlockRows rows) {
    SortedMap<String, List<Integer>> fields = rows.presentFields();
    if (rows.size() == 1 || (long) rows.size() * fields.size() <= MOST_CELLS) {
      return List.of(encode(rows, fields));
    }
    List<EncodedBlock> halves = new ArrayList<>(encode(rows.slice(0, rows.size() / 2)));
    halves.addAll(encode(rows.slice(rows.size() / 2, rows.size())));
    return halves;
  }

  private EncodedBlock encode(BlockRows rows, SortedMap<String, List<Integer>> fields) {
    out.clear();
    chunkStart = 0;
    List<EncodedBlock.Chunk> chunks = new ArrayList<>();
    ChunkEncoder.Written times =
        encoder.writeNumbers(NumberColumn.ofTimes(rows.times(), rows.size()), out);
    chunks.add(finishChunk(Fields.TIME, times));

    DictionaryColumn streamColumn = encoder.toDictionary(rows.streams());
    TextColumn streams = ((TextColumn) streamColumn.entries()).trimmedCopy();
    ChunkEncoder.Written written = encoder.writeDictionary(streamColumn, out);
    // The ids are not stored, but the streams' filter answers for them too.
    TextColumn ids = StreamIds.ofEach(rows.tenant(), streams);
    for (int i = 0; i < ids.size(); i++) {
      encoder.tokens().addText(ids.data(), ids.offsets()[i], ids.offsets()[i + 1]);
    }
    chunks.add(finishChunk(Fields.STREAM, written));

    fields.forEach(
        (field, holders) ->
            chunks.add(finishChunk(field, encoder.write(rows.field(field, holders), out))));
    ColumnSummary.Bounds bounds = Objects.requireNonNull(times.bounds());
    return new EncodedBlock(
        rows.tenant(),
        rows.size(),
        new TimeRange(bounds.min(), bounds.max()),
        streams,
        chunks,
        out.toArray());
  }

  private EncodedBlock.Chunk finishChunk(String field, ChunkEncoder.Written written) {
    Checksums.seal(out, chunkStart);
    int filterStart = out.length();
    if (written.hasTokens()) {
      TokenFilter.write(encoder.tokens(), out);
    }
    var summary =
        new ColumnSummary(
            written.encoding(),
            written.presentRows(),
            written.bounds(),
            written.dictionaryEntries(),
            filterStart - chunkStart,
            out.length() - filterStart);
    chunkStart = out.length();
    return new EncodedBlock.Chunk(field, written.textBytes(), summary);
  }
}
