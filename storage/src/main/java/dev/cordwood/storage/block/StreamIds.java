package dev.cordwood.storage.block;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * A stream's id is 48 hex digits: the tenant, then the first half of the SHA-256 of the stream's
 * text. It is computed instead of stored, and is the same on every node.
 */
public final class StreamIds {
  private StreamIds() {}

  /** The {@code _stream_id} column that goes with a {@code _stream} column. */
  public static Column of(Tenant tenant, Column streams) {
    return switch (streams) {
      case ConstantColumn(byte[] stream, int size) ->
          new ConstantColumn(
              ofEach(tenant, new ConstantColumn(stream, 1)).trimmedCopy().data(), size);
      case DictionaryColumn(char[] codes, Column entries, int size) ->
          new DictionaryColumn(codes, ofEach(tenant, entries), size);
      default -> ofEach(tenant, streams);
    };
  }

  /** The id of each row of {@code streams}. */
  public static TextColumn ofEach(Tenant tenant, Column streams) {
    MessageDigest sha256 = sha256();
    HexFormat hex = HexFormat.of();
    String prefix = hex.toHexDigits(tenant.pack());
    TextColumnBuilder ids = new TextColumnBuilder();
    Slice stream = new Slice();
    for (int row = 0; row < streams.size(); row++) {
      streams.read(row, stream);
      sha256.update(stream.bytes(), stream.from(), stream.length());
      ByteBuilder id = ids.value();
      id.append(prefix);
      id.append(hex.formatHex(sha256.digest(), 0, 16));
      ids.endValue();
    }
    return ids.build();
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
