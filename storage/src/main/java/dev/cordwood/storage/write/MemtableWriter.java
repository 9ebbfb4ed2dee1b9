package dev.cordwood.storage.write;

import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.memtable.Memtable;
import dev.cordwood.storage.memtable.SortedRows;
import dev.cordwood.storage.part.BlockEncoder;
import dev.cordwood.storage.part.BlockRows;
import dev.cordwood.storage.part.EncodedBlock;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartWriter;
import dev.cordwood.storage.task.Waits;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Writes a memtable as one part for each of its days, encoding blocks on several cores. */
final class MemtableWriter {
  // Encoding is about half the work of ingestion; the other cores are parsing.
  private static final int THREADS =
      Math.ceilDiv(Runtime.getRuntime().availableProcessors() + 1, 2);

  private final Catalog catalog;
  private final int blockRows;
  private final ExecutorService pool =
      Executors.newFixedThreadPool(THREADS, Waits.daemons("encode"));

  MemtableWriter(Catalog catalog, int blockRows) {
    this.catalog = catalog;
    this.blockRows = blockRows;
  }

  /** The finished parts. If it fails, it leaves none behind. */
  List<PartInfo> write(Memtable memtable, PartInfo.Origin origin) throws IOException {
    SortedRows rows = new SortedRows(memtable.batches());
    Queue<BlockEncoder> encoders = new ConcurrentLinkedQueue<>();
    List<PartInfo> written = new ArrayList<>();
    try {
      while (rows.hasNext()) {
        written.add(writeDay(rows, encoders, origin));
      }
      return written;
    } catch (IOException | RuntimeException | Error e) {
      written.forEach(catalog.folder()::discard);
      throw e;
    }
  }

  private PartInfo writeDay(SortedRows rows, Queue<BlockEncoder> encoders, PartInfo.Origin origin)
      throws IOException {
    int day = rows.nextDay();
    Queue<Future<List<EncodedBlock>>> encoding = new ArrayDeque<>();
    try (PartWriter part = catalog.newPart(day)) {
      do {
        while (encoding.size() < 2 * THREADS && rows.hasNext() && rows.nextDay() == day) {
          BlockRows block = rows.nextBlock(blockRows);
          encoding.add(pool.submit(() -> encode(block, encoders)));
        }
        for (EncodedBlock block : Waits.result(encoding.remove())) {
          part.add(block);
        }
      } while (!encoding.isEmpty());
      return part.finish(origin);
    }
  }

  private static List<EncodedBlock> encode(BlockRows block, Queue<BlockEncoder> idle) {
    BlockEncoder encoder = idle.poll();
    if (encoder == null) {
      encoder = new BlockEncoder();
    }
    List<EncodedBlock> encoded = encoder.encode(block);
    idle.add(encoder);
    return encoded;
  }

  void close() {
    Waits.drain(pool);
  }
}
