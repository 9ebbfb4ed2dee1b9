package dev.cordwood.storage.block;

import static java.nio.charset.StandardCharsets.US_ASCII;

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
    byte[] prefix = HexFormat.of().toHexDigits(tenant.pack()).getBytes(US_ASCII);
    TextColumnBuilder ids = new TextColumnBuilder();
    Slice stream = new Slice();
    for (int row = 0; row < streams.size(); row++) {
      streams.read(row, stream);
      sha256.update(stream.bytes(), stream.from(), stream.length());
      ByteBuilder id = ids.value();
      id.append(prefix);
      appendHex(sha256.digest(), id);
      ids.endValue();
    }
    return ids.build();
  }

  private static void appendHex(byte[] digest, ByteBuilder out) {
    for (int at = 0; at < 16; at++) {
      out.append(HexFormat.of().toHighHexDigit(digest[at]));
      out.append(HexFormat.of().toLowHexDigit(digest[at]));
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
