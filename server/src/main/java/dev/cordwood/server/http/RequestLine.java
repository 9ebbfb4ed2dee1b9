package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Respells a request's first line for Helidon, which refuses HTTP/1.0 (the default of nginx's proxy
 * and HAProxy's checks) and garbles what is not ASCII (which curl sends as it was typed).
 *
 * @param bytes the line and whatever had arrived after it
 * @param old whether the client speaks HTTP/1.0
 */
record RequestLine(byte[] bytes, boolean old) {
  private static final byte[] OLD_END = " HTTP/1.0\r".getBytes(US_ASCII);

  /** Returns null if the connection ends first. */
  static @Nullable RequestLine read(Supplier<byte @Nullable []> socket) {
    ByteArrayOutputStream line = new ByteArrayOutputStream(256);
    while (line.size() <= Protocol.MOST_HEAD_BYTES) {
      byte[] piece = socket.get();
      if (piece == null) {
        return null;
      }
      for (int at = 0; at < piece.length; at++) {
        if (piece[at] == '\n') {
          return of(line, piece, at);
        } else if (piece[at] < 0) {
          line.writeBytes(("%" + HexFormat.of().toHexDigits(piece[at])).getBytes(US_ASCII));
        } else {
          line.write(piece[at]);
        }
      }
    }
    return new RequestLine(line.toByteArray(), false);
  }

  private static RequestLine of(ByteArrayOutputStream line, byte[] piece, int lineFeed) {
    int end = line.size();
    line.write(piece, lineFeed, piece.length - lineFeed);
    byte[] bytes = line.toByteArray();
    boolean old =
        Arrays.equals(bytes, Math.max(0, end - OLD_END.length), end, OLD_END, 0, OLD_END.length);
    if (old) {
      bytes[end - 2] = '1';
    }
    return new RequestLine(bytes, old);
  }
}
