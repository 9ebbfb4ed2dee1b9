package dev.cordwood.server.cluster.wire;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchCodec;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/**
 * What a gateway writes, to a node or as a record of Kafka's topic: {@code CWD}, a byte with the
 * version, and one {@link Packet}. Topics outlive releases, so every version stays readable.
 */
public final class Envelopes {
  /** The packet holds batches, as {@link RowBatchCodec} writes them. */
  public static final int ROWS = 'r';

  /** The packet holds a delete task, as JSON. */
  public static final int DELETE = 'd';

  private static final byte[] MAGIC = {'C', 'W', 'D'};
  private static final int VERSION = 1;

  private Envelopes() {}

  public static byte[] ofRows(List<RowBatch> batches, boolean compress) {
    ByteBuilder content = new ByteBuilder();
    RowBatchCodec.write(batches, content);
    return seal(ROWS, content, compress);
  }

  public static byte[] ofDelete(byte[] json) {
    ByteBuilder content = new ByteBuilder();
    content.append(json);
    return seal(DELETE, content, true);
  }

  private static byte[] seal(int kind, ByteBuilder content, boolean compress) {
    ByteBuilder out = new ByteBuilder();
    out.append(MAGIC);
    out.append(VERSION);
    Packet.write(kind, content, compress, out);
    return out.toArray();
  }

  public static boolean isEnvelope(byte[] bytes) {
    return bytes.length > MAGIC.length
        && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /** Throws an IOException for one that is damaged or of a later release. */
  public static Packet open(InputStream in, Packet.SizeCheck sizes) throws IOException {
    byte[] head = in.readNBytes(MAGIC.length + 1);
    if (!isEnvelope(head)) {
      throw new IOException("it does not come from a Cordwood gateway");
    } else if (head[MAGIC.length] != VERSION) {
      throw new IOException(
          "it has format %d and this release reads %d; upgrade this node"
              .formatted(head[MAGIC.length], VERSION));
    }
    return Packet.read(in, sizes);
  }

  public static List<RowBatch> rows(Packet packet) throws IOException {
    if (packet.kind() != ROWS) {
      throw new IOException("it holds no rows");
    }
    try {
      return RowBatchCodec.read(packet.content());
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
