package dev.cordwood.storage.wal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.Row;
import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.LocalDisk;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogWriterTest {
  @TempDir Path folder;

  private final Disk disk = new LocalDisk();

  private static LogWriter.Entry entry(int bytes) {
    RowBatchBuilder builder = new RowBatchBuilder(Tenant.DEFAULT);
    builder.endRow(0, Row.slice("{}"));
    ByteBuilder payload = new ByteBuilder();
    payload.append(new byte[bytes]);
    Checksums.seal(payload, 0);
    return new LogWriter.Entry(Delivery.of(builder.build()), payload.toArray());
  }

  @Test
  void damageToTheWriteThatFilledASegmentDoesNotPassForATornWrite() throws IOException {
    LogWriter log = new LogWriter(disk, folder, LogReplay.read(disk, folder, 0));
    log.append(List.of(entry(1000), entry(32 << 20)));
    Path segment = log.roll().getFirst();
    try (RandomAccessFile file = new RandomAccessFile(segment.toFile(), "rw")) {
      file.seek(500);
      file.write(1);
    }

    LogReplay replay = LogReplay.read(disk, folder, 0);
    assertThat(replay.payloads()).hasSize(1);
    assertThat(replay.losses()).extracting(Loss::firstBatch).containsExactly(1L);
  }
}
